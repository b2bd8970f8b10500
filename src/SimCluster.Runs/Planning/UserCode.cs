namespace SimCluster.Runs;

/// <summary>Code of the user's that a run needs. It says how to recognise the code, and never where it is or how to start it.</summary>
/// <param name="Name">An external learner's name, or a plug-in's algorithm.</param>
/// <param name="IsPlugin">Which of the two.</param>
/// <param name="Version">What a worker declares, or an assembly's name and hash. Null until it is known.</param>
internal sealed record UserCode(string Name, bool IsPlugin, string? Version)
{
    public static UserCode[] In(IEnumerable<LearnerSpec> learners) =>
    [
        .. learners.Select(learner => learner.Kind switch
        {
            { Assembly: { } assembly } => new UserCode(learner.Kind.Name, IsPlugin: true, assembly),
            { Name: ExternalLearner.Algorithm } => new UserCode(learner.Name, IsPlugin: false, null),
            _ => null,
        }).OfType<UserCode>().Distinct(),
    ];

    /// <summary>Lets a process without the plug-in read a stored plan. Silos check what they have before they play.</summary>
    public LearnerKind StandIn() => new(Name, LearnerKind.PluginTraits, (_, _) => throw new InvalidDataException($"{Name} is not loaded."));
}

/// <summary>A run went on with other code than it had, after this many episodes of the whole fleet.</summary>
internal sealed record UserCodeChange(UserCode Before, string? Version, int Episode);
