namespace SimCluster.Reports.Tests.Experiments;

/// <summary>The expected figures come from a separate implementation in Numba, with random numbers of its own.</summary>
public class ReproductionTests
{
    public static TheoryData<string> Names => [.. Reproduction.Experiments.Select(experiment => experiment.Name)];

    [Fact]
    public void Coverage_gaps_are_the_known_ones()
    {
        IReadOnlyList<Study> studies = new CoverageExperiment().Plan();
        int[] sizes = [64, 256, 1024, 4096];

        AssertNear([24.6, 5.1, 1.2, 0.22], Play(studies[0] with { Episodes = sizes }).CurveOf(0, sample => sample.Gap));
        AssertNear([58, 32, 22, 19], Play(studies[^1] with { Episodes = sizes }).CurveOf(0, sample => sample.Gap));
    }

    [Fact]
    public void Pessimism_gaps_are_the_known_ones_and_dp_ucb_wins_only_with_a_longer_log()
    {
        Findings found = Reproduction.Run([new PessimismExperiment()], seed: 1, progress: null, CancellationToken.None)[0];

        AssertNear([9.3, 2.4, 0.17, 0, 0], found.Curves[0][0]);
        AssertNear([1.8, 1.8, 1.8, 1.8, 1.8], found.Curves[0][1]);
        Assert.StartsWith("That is so at 3 of 5 sizes", Assert.Single(found.Claims, claim => !claim.Held).Measured);
        Assert.All(found.Curves[1], histogram => Assert.Equal(1, histogram.Means.Sum(), 1e-9));
    }

    [Fact]
    public void Online_regrets_are_the_known_ones()
    {
        Study study = new OnlineExperiment().Plan()[0];

        MeanCurve[] regrets = Play(study with { Learners = [.. study.Learners.Take(2)], Episodes = [1024, 2048] }).CurvesOf(s => s.Regret);

        Assert.Equal(9312, regrets[0].Last, 1e-6);
        AssertNear([79_700 / 2, 79_700], regrets[1]);
    }

    [Fact]
    public void Our_extension_has_the_known_figures_and_stays_out_of_the_papers_claims()
    {
        using var folder = new ScratchFolder();
        Findings[] found = Reproduction.Run([new TightExperiment()], seed: 1, progress: null, CancellationToken.None);

        ReproductionWriter.Write(folder.Root, found, seed: 1);

        Assert.Equal([3840, 9312, 196_608], found[0].Curves[0].Select(curve => Math.Round(curve.Last, 6)));
        AssertNear([13, 3.4, 0.9], found[0].Curves[2][0]);
        Assert.Equal("Our extension is no part of the paper: 3 of its 4 checks held.", ReproductionWriter.Tally(found));
        Assert.Equal(5, File.ReadAllLines(folder.PathOf("extension-claims.csv")).Length);
        Assert.False(File.Exists(folder.PathOf("claims.csv")));
    }

    [Fact]
    public void Stationary_regrets_are_the_known_ones()
    {
        StudyResult[] results = [.. new RegretScalingExperiment().Plan()
            .Where(study => study.Episodes is [1024] && study.Periods is 3 or 12 or 48)
            .DistinctBy(study => study.Periods).OrderBy(study => study.Periods).Select(study => Play(study with { Repetitions = 20 }))];

        MeanCurve[] regrets = StudyResult.CurvesAcross(results, study => study.Periods, sample => sample.Regret);

        AssertNear([5800, 24_900, 105_000], regrets[0]);
        AssertNear([2200, 2500, 3200], regrets[1]);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_claim_fails_on_some_made_up_results(string name)
    {
        Experiment experiment = Reproduction.Experiments.Single(known => known.Name == name);
        IReadOnlyList<Study> studies = experiment.Plan();
        var random = new Random(11);

        IReadOnlyList<Claim>[] checkedClaims =
            [.. Enumerable.Range(0, 40).Select(_ => experiment.CheckClaims([.. studies.Select(study => MadeUp(study, random))]).Claims)];

        Assert.All(checkedClaims[0], (claim, index) => Assert.True(checkedClaims.Any(claims => !claims[index].Held), claim.Statement));
    }

    [Fact]
    public void Only_what_the_paper_saw_in_an_experiment_can_count_as_reproduced()
    {
        var random = new Random(12);

        Claim[] claims = [.. Reproduction.Experiments
            .SelectMany(experiment => experiment.CheckClaims([.. experiment.Plan().Select(study => MadeUp(study, random))]).Claims)];

        Assert.All(
            claims.Where(claim => claim.Kind != ClaimKind.SelfCheck),
            claim => Assert.Equal(claim.Source.StartsWith("Section 8", StringComparison.Ordinal), claim.Kind == ClaimKind.Observation));
        Assert.Equal(5, claims.Count(claim => claim.Kind == ClaimKind.SelfCheck));
    }

    [Fact]
    public void The_tally_counts_each_verdict_apart_and_leaves_out_self_checks()
    {
        Claim[] claims = [.. Enum.GetValues<ClaimKind>()
            .SelectMany(_ => new[] { true, false }, (kind, held) => new Claim("", "", "", "", held, kind))];

        Assert.Equal(
            [
                "reproduced", "not reproduced", "consistent with a bound", "not reproduced", "self-check passed", "self-check failed",
                "ours: held", "ours: did not hold",
            ],
            claims.Select(claim => claim.Verdict));
        Assert.StartsWith(
            "Of 4 claims: 1 reproduced, 1 consistent with a bound (not confirmed), 2 not reproduced.",
            ReproductionWriter.Tally([new Findings(new OnlineExperiment(), "", [], claims)]));
    }

    [Fact]
    public void The_uncensored_logs_always_hold_the_largest_stock() => Assert.All(new UncensoredScalingExperiment().Plan(), study =>
    {
        var policy = new Policy(study.Periods, 0);
        study.Logging!.DrawTargets(new RandomSource(1), episode: 0, policy);
        Assert.All(policy.Levels.ToArray(), level => Assert.Equal(Instances.MaxStock, level));
    });

    [Fact]
    public void A_curve_gives_back_its_power_law()
    {
        var curve = MeanCurve.Exact("root", [4, 16, 256], [6, 12, 48]);

        Assert.Equal(0.5, curve.Exponent, 1e-12);
        Assert.Equal([double.NaN, 6, 24, 48, double.NaN], new[] { 3, 4, 64, 256, 257 }.Select(x => Math.Round(curve.At(x), 9)));
    }

    [Fact]
    public void It_stops_when_asked()
    {
        var stop = new CancellationTokenSource();

        Assert.ThrowsAny<OperationCanceledException>(
            () => Reproduction.Run(Reproduction.Experiments, seed: 1, new Progress<double>(_ => stop.Cancel()), stop.Token));
    }

    private static StudyResult Play(Study study) =>
        new(study, [.. Enumerable.Range(0, study.Repetitions).Select(repetition => study.Play(1, repetition, CancellationToken.None))]);

    /// <summary>Both figures have sampling error, and the known one has only two or three digits.</summary>
    private static void AssertNear(double[] known, MeanCurve measured) => Assert.All(known, (expected, index) =>
    {
        Interval point = measured.Points[index];
        Assert.Equal(expected, point.Mean, (point.High - point.Low) + (0.025 * expected));
    });

    /// <summary>Another problem, in which each learner keeps one level and its values follow any power of the episodes.</summary>
    private static StudyResult MadeUp(Study study, Random random)
    {
        (double Scale, double Power, int Level)[] learners = [.. study.Learners
            .Select(_ => (Math.Exp(12 * (random.NextDouble() - 0.7)), (3 * random.NextDouble()) - 1.5, random.Next(31)))];
        Sample[][] run = [.. study.Episodes.Select(episodes => learners.Select(learner =>
        {
            double value = learner.Scale * Math.Pow(episodes, learner.Power);
            return new Sample(value, value, learner.Scale * episodes, learner.Level);
        }).ToArray())];
        return new StudyResult(study with { Problem = Instances.StationaryPoisson(study.Periods) }, [run, run]);
    }
}
