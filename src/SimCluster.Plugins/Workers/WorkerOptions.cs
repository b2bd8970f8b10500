namespace SimCluster.Plugins;

/// <summary>How a process runs the programs that its user has bound.</summary>
internal sealed record WorkerOptions
{
    public const string BindingFlag = "--learner", TimeoutFlag = "--learner-timeout", ProcessesFlag = "--learner-processes";

    /// <summary>The longest that a worker may take to start, or to answer one request.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The most workers of one learner in one run.</summary>
    public int Processes { get; init; } = Environment.ProcessorCount;

    /// <summary>How many workers in a row may be lost and replaced while the run gets no further.</summary>
    public int Restarts { get; init; } = 4;

    /// <summary>Receives each line that a worker prints.</summary>
    public Action<string> Print { get; init; } = _ => { };
}
