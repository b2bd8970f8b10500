using System.Globalization;

namespace SimCluster.Runs;

/// <summary>A guard's verdict on one side. In a sweep, the change is that of the cell which fares worst.</summary>
internal sealed record GuardResult(Guard Guard, Side Side, Change Change, string Cell = "")
{
    public bool IsOverLimit => Change.Worsening > Guard.Limit;

    public bool Held => !IsOverLimit || Change.Verdict != ChangeVerdict.Worse;
}

/// <summary>A limit on how much worse than the baseline a figure may get. Only a change beyond the noise can break it.</summary>
/// <param name="Text">As the user typed it.</param>
/// <param name="Owner">The learner of a result, or the stage of a timing. It is empty for a timing of the whole run.</param>
/// <param name="Measure">The figure.</param>
/// <param name="Limit">A share of the baseline's value.</param>
internal sealed record Guard(string Text, string Owner, Measure Measure, double Limit)
{
    public bool IsOnTiming => Measure.OfTiming.Contains(Measure);

    /// <summary>Reads [OWNER:]METRIC=LIMIT%. It splits from the right, because a learner's name may hold any character.</summary>
    public static Guard Parse(string text)
    {
        int equals = text.LastIndexOf('=');
        if (equals < 0 || text[(equals + 1)..].Trim() is not [.. var digits, '%']
            || !double.TryParse(digits, NumberStyles.Float, null, out double percent) || !double.IsFinite(percent) || percent < 0)
        {
            throw Refusal(text, "Give a figure and the percentage by which it may get worse, as in episodes_per_second=20%.");
        }

        int colon = text[..equals].LastIndexOf(':');
        (string owner, string name) = (text[..Math.Max(colon, 0)], text[(colon + 1)..equals].Trim());
        Measure[] known = [.. Measure.OfTiming.Where(measure => !measure.IsSetting), .. Measure.OfResults];
        Measure named = known.FirstOrDefault(measure => measure.Name == name) ?? throw Refusal(
            text, $"{Wording.Quote(name)} cannot be guarded. {Wording.Suggest(name, [.. known.Select(measure => measure.Name)])}");
        var guard = new Guard(text, owner, named, percent / 100);
        return guard switch
        {
            { IsOnTiming: false, Owner: "" } => throw Refusal(text, $"Say whose {name} it is, as in LEARNER:{name}={percent}%."),
            { Measure.MoreIsBetter: true, Limit: >= 1 } =>
                throw Refusal(text, $"{name} cannot fall by more than 100%, so this could never fail. Give a smaller percentage."),
            _ => guard,
        };
    }

    public GuardResult Judge(Side baseline, Side side, IReadOnlyList<TimingChange> timings)
    {
        foreach (Side one in new[] { baseline, side })
        {
            IReadOnlyList<string> stages = one.Runs[0].Stages;
            if (Owner != "" && !stages.Contains(Owner))
            {
                string cure = stages.Count == 0 ? "Leave out the name and the colon." : Wording.Suggest(Owner, stages);
                throw Refusal(Text, $"{one.Name} has no stage {Wording.Quote(Owner)}. {cure}");
            }

            if (one.Runs.FirstOrDefault(run => !double.IsFinite(run.Timing(Owner, Measure.Name))) is { } lacking)
            {
                throw Refusal(Text, $"{lacking.Folder} did not measure {Measure.Name}. Guard a figure that is in its summary.json.");
            }

            if (one.Runs.Count < 2)
            {
                throw Refusal(Text, $"{one.Name} is a single run, which cannot tell a change in speed from noise. Run the scenario " +
                    "three times, with --out DIR/1, DIR/2 and DIR/3, and give DIR as the side.");
            }
        }

        return Judge(side, timings.Single(timing => timing.Stage == Owner && timing.Measure == Measure).Change);
    }

    public GuardResult Judge(Side side, ResultComparison results)
    {
        string[] learners = [.. results.Pairing.Learners.SelectMany(pair => new[] { pair.Baseline, pair.Side }).Distinct()];
        if (!learners.Contains(Owner))
        {
            string cure = learners.Length == 0 ? "Give the learner one name in both scenarios." : Wording.Suggest(Owner, learners);
            throw Refusal(Text, $"The baseline and {side.Name} do not both have the learner {Wording.Quote(Owner)}. {cure}");
        }

        GuardResult[] cells =
        [
            .. from result in results.Changes
               where result.Group == "" && result.Change.Measure == Measure
               where result.Learner.Baseline == Owner || result.Learner.Side == Owner
               select Judge(side, result.Change, result.Cell),
        ];
        if (cells.Any(cell => cell.Change.Verdict == ChangeVerdict.NoiseUnknown))
        {
            throw Refusal(Text, "One product-location cannot tell a change from noise. Run both sides with a larger fleet.");
        }

        return cells.Length > 0 && cells.DistinctBy(cell => cell.Cell).Count() == results.CommonCells
            ? cells.OrderBy(cell => cell.Held).ThenByDescending(cell => cell.Change.Worsening).First()
            : throw Refusal(Text, $"The baseline and {side.Name} have no {Measure.Name} in common{(cells is [] ? "" : " in some cells")}. "
                + "Compare them without this guard to see why.");
    }

    private GuardResult Judge(Side side, Change change, string cell = "") => change.Obstacle is null ? new(this, side, change, cell)
        : throw Refusal(Text, $"It cannot be judged for {side.Name}, because {change.Obstacle}. Run both sides alike, and to the end.");

    private static BadInputException Refusal(string text, string message) => new($"--guard {Wording.Shorten(text, 80)}", message);
}
