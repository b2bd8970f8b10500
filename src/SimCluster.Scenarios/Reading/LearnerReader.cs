namespace SimCluster.Scenarios;

/// <summary>Checks each learner against its algorithm's traits, so a new algorithm needs no change here.</summary>
internal sealed class LearnerReader(LearnerCatalog catalog, LevelReader levels, bool isOffline, bool hasWarehouse)
{
    public const string Example = "[{name: pooled, algorithm: dp-lcb, estimator: aggregated}]";

    private static readonly Bounds Delta = new(1e-100, Math.BitDecrement(1), "a number above 0 and below 1");
    private static readonly Bounds Safety = new(0, 100, "a number of standard deviations from 0 to 100, such as 1.5");

    public List<LearnerSpec> Read(Field list)
    {
        List<LearnerSpec> learners = [];
        HashSet<string> names = [];
        foreach (Field item in list.Items(Example, Limits.Learners))
        {
            Section section = item.Section(Keys.Learner);
            string? algorithm = section.Required("algorithm", "dp-lcb").Choice(catalog.Names, " For your own, give --plugin.");
            string? name = (algorithm is null ? section["name"] : section.Or("name", algorithm)).Text();
            if (name is not null && !names.Add(name))
            {
                section["name"].Reject($"Two learners are named {Wording.Quote(name)}. Give each its own name.");
            }

            // A learner whose algorithm is unknown still has a name that thresholds may use, and options to check.
            LearnerKind kind = algorithm is null ? catalog.Kinds[0] with { Traits = ~LearnerTraits.GivenLevels } : catalog[algorithm];
            learners.Add(ReadOptions(section, name ?? "", kind, isKnown: algorithm is not null));
        }

        return learners;
    }

    private LearnerSpec ReadOptions(Section section, string name, LearnerKind kind, bool isKnown)
    {
        LearnerTraits place = isOffline ? LearnerTraits.Offline : LearnerTraits.Online;
        if (!kind.Has(place))
        {
            section["algorithm"].Reject(isOffline
                ? $"{kind.Name} chooses its own stock, so it cannot learn from a log. Remove logging, or use one of: {Having(place)}."
                : $"{kind.Name} learns from a log. Add logging: {{type: uniform}} to collect one, or use one of: {Having(place)}.");
        }

        var settings = new LearnerSettings(kind.Name);
        if (Takes(LearnerTraits.Options, "options") || kind.Assembly is not null)
        {
            settings = settings with { Name = name, Options = OptionsReader.Read(section["options"]) };
        }

        if (Takes(LearnerTraits.Estimator, "estimator"))
        {
            settings = settings with
            {
                Estimator = ReadEstimator(section.Or("estimator", Keys.Estimators[(int)kind.Defaults.Estimator]), kind),
            };
        }

        if (Takes(LearnerTraits.Confidence, "delta", "confidence"))
        {
            settings = settings with
            {
                Delta = section.OrDefault("delta").Number(Delta),
                Confidence = ReadConfidence(section.OrDefault("confidence")),
            };
        }

        if (Takes(LearnerTraits.Gamma, "gamma"))
        {
            settings = settings with { Gamma = section.OrDefault("gamma").Number(Bounds.Positive) };
        }

        if (Takes(LearnerTraits.Draws, "draws"))
        {
            Field draws = section.Or("draws", kind.Defaults.DrawsQuickly ? "quick" : "exact");
            settings = settings with { DrawsQuickly = draws.Choice(Keys.Draws) == "quick" };
        }

        if (Takes(LearnerTraits.Window, "window", "safety"))
        {
            settings = settings with
            {
                Window = section.OrDefault("window").Count(MovingAverageLearner.LongestWindow),
                Safety = section.OrDefault("safety").Number(Safety),
            };
        }

        if (Takes(LearnerTraits.Forecasts, "guess") && section["guess"].Exists)
        {
            settings = settings with { Guess = section["guess"].Number(Bounds.Positive) };
        }

        if (Takes(LearnerTraits.Counts, "memory") && section["memory"].Whole(2, Limits.Records) is { } memory)
        {
            settings = settings with { Memory = (int)memory };
        }

        // A sweep over share may include none, and none is what every learner does.
        if (section["share"].Is("none") || Takes(LearnerTraits.Counts | LearnerTraits.Shares, "share", "share_every"))
        {
            settings = ReadSharing(section, settings, isOffline ? Sharing.None : kind.Defaults.Share);
        }

        if (!hasWarehouse)
        {
            section["warehouse_level"].Forbid("The scenario has no warehouse.");
        }
        else if (Takes(LearnerTraits.GivenLevels | LearnerTraits.Options, "warehouse_level"))
        {
            Field level = kind.Has(LearnerTraits.GivenLevels) ? section.Required("warehouse_level", "300") : section["warehouse_level"];
            settings = settings with { WarehouseLevels = level.Exists ? levels.OfChain(level) : null };
        }

        var learner = new LearnerSpec(name, kind, settings, Levels: null);
        return isKnown && Takes(LearnerTraits.GivenLevels, "levels", "reorder_points", "levels_file", "levels_of")
            ? ReadLevels(section, learner)
            : learner;

        bool Takes(LearnerTraits trait, params string[] keys)
        {
            foreach (string key in kind.Has(trait) ? [] : keys)
            {
                section[key].Forbid($"It is for {Having(trait)}, not {kind.Name}.");
            }

            return kind.Has(trait);
        }
    }

    private static LearnerSettings ReadSharing(Section section, LearnerSettings settings, Sharing usual)
    {
        Field field = usual == Sharing.None ? section.OrQuietly("share", "none") : section.Or("share", Keys.Sharings[(int)usual]);
        var share = (Sharing)Math.Max(0, Array.IndexOf(Keys.Sharings, field.Choice(Keys.Sharings)));
        if (share == Sharing.None && !section["share"].Exists)
        {
            section["share_every"].Forbid("It says how often to share, but nothing is shared. Add share: product.");
            return settings;
        }

        // A default that is spelled out beside share: none would read as if something were shared.
        Field every = share == Sharing.None ? section.OrQuietly("share_every") : section.OrDefault("share_every");
        return settings with { Share = share, ShareEvery = Math.Max(every.Count(Limits.Records), 1) };
    }

    private LearnerSpec ReadLevels(Section section, LearnerSpec learner)
    {
        learner = learner with { ReorderPoints = section["reorder_points"].Exists ? levels.PerPeriod(section["reorder_points"]) : null };
        if (section["levels_file"].Exists)
        {
            section["levels"].Forbid("Give levels or levels_file, not both.");
            return learner with { LevelsFile = (DemandReader.ReadPath(section["levels_file"]) ?? "", section["levels_of"].Text()) };
        }

        section["levels_of"].Forbid("It chooses among the learners of a levels_file, and there is none.");
        double[] given = levels.PerPeriod(section.Required("levels", "[12, 12, 15], or levels_file: levels.csv"));
        if (given.Zip(learner.ReorderPoints ?? []).FirstOrDefault(pair => pair.Second > pair.First) is (var level, > 0 and var point))
        {
            section["reorder_points"].Reject($"{point} is above its level, {level}. Give the stock at or below which to order up to that.");
        }

        return learner with { Levels = given };
    }

    private Estimator ReadEstimator(Field field, LearnerKind kind)
    {
        var estimator = (Estimator)Math.Max(0, Array.IndexOf(Keys.Estimators, field.Choice(Keys.Estimators)));
        if (estimator == Estimator.Adaptive && !kind.Has(LearnerTraits.AdaptiveEstimator))
        {
            field.Reject($"adaptive is for {Having(LearnerTraits.AdaptiveEstimator)}. With {kind.Name}, use period-wise or aggregated.");
        }

        return estimator;
    }

    private static Confidence ReadConfidence(Field field)
    {
        if (field.Node is not MapNode)
        {
            if (!field.Is("practical") && !field.Is("theory") && !field.Is("tight"))
            {
                field.Expected("practical, theory, tight, or two constants as in {c1: 1, c2: 1}");
            }

            return field.Is("tight") ? Confidence.Tight : field.Is("theory") ? Confidence.Theory : Confidence.Practical;
        }

        Section constants = field.Section(Keys.Confidence);
        return new Confidence(
            constants.OrDefault("c1").Number(Bounds.Amount),
            constants.OrDefault("c2").Number(Bounds.Amount));
    }

    private string Having(LearnerTraits trait) => string.Join(", ", catalog.NamesOf(kind => kind.Has(trait)));
}
