namespace SimCluster.Experiments;

/// <summary>Something that the paper says, and what came of checking it.</summary>
/// <param name="Source">Where the paper says it.</param>
/// <param name="Statement">What it says, in our words.</param>
/// <param name="Check">The rule that decides it. The paper gives no tolerances, so those are ours.</param>
/// <param name="Measured">The figures that the rule was applied to.</param>
/// <param name="Held">The rule's outcome.</param>
internal sealed record Claim(string Source, string Statement, string Check, string Measured, bool Held)
{
    public string Verdict => Held ? "held" : "did not hold";
}

/// <summary>An experiment's outcome: how it was set up, the curves of each of its panels in order, and its claims.</summary>
internal sealed record Findings(Experiment Experiment, string Setup, IReadOnlyList<Curve[]> Curves, IReadOnlyList<Claim> Claims);

/// <summary>Studies to play, and how to read their results.</summary>
internal abstract class Experiment
{
    /// <summary>What the command line calls it.</summary>
    public abstract string Name { get; }

    public abstract string Title { get; }

    public abstract IReadOnlyList<Panel> Panels { get; }

    public abstract IReadOnlyList<Study> Plan();

    /// <summary>Takes a result for each study of <see cref="Plan"/>.</summary>
    public abstract Findings Judge(IReadOnlyList<StudyResult> results);

    protected static string Join(IEnumerable<string> parts) => string.Join("; ", parts);

    protected static string Join(IEnumerable<double> values) => string.Join(", ", values.Select(Figures.Number));

    protected static Claim OptimalLevelsAre(Study study, string statement, IEnumerable<int> stated)
    {
        int[] solved = [.. study.Problem.OptimalLevels];
        return new("Appendix C", statement, "The solver finds those levels.", string.Join(' ', solved), solved.SequenceEqual(stated));
    }
}
