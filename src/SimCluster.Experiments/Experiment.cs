namespace SimCluster.Experiments;

/// <summary>An experiment's outcome: how it was set up, the curves of each of its panels in order, and its claims.</summary>
internal sealed record Findings(Experiment Experiment, string Setup, IReadOnlyList<MeanCurve[]> Curves, IReadOnlyList<Claim> Claims);

/// <summary>One check of the paper: the studies to play, and the claims that their results decide.</summary>
internal abstract class Experiment(string name, string title)
{
    /// <summary>What the command line calls it.</summary>
    public string Name => name;

    public string Title => title;

    /// <summary>True if it checks something that we added to the paper.</summary>
    public virtual bool IsExtension => false;

    public abstract IReadOnlyList<Panel> Panels { get; }

    public abstract IReadOnlyList<Study> Plan();

    /// <summary>Draws the curves and decides the claims, given a result for each study of <see cref="Plan"/>.</summary>
    public abstract Findings CheckClaims(IReadOnlyList<StudyResult> results);

    protected static string Join(IEnumerable<string> parts) => string.Join("; ", parts);

    protected static string Join(IEnumerable<double> values) => string.Join(", ", values.Select(Figures.Number));

    /// <summary>Such as "2.5 for dp-ucb, 30.1 for greedy".</summary>
    protected static string LastOfEach(IEnumerable<MeanCurve> curves) =>
        string.Join(", ", curves.Select(curve => $"{Figures.Number(curve.Last)} for {curve.Name}"));

    protected static Claim OptimalLevelsAre(Study study, string statement, IEnumerable<int> stated)
    {
        int[] solved = [.. study.Problem.OptimalLevels];
        return new Claim(
            "Appendix C", statement, "The solver finds those levels.", $"The solver's levels are {string.Join(' ', solved)}.",
            solved.SequenceEqual(stated), ClaimKind.SelfCheck);
    }
}
