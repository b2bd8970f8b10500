namespace SimCluster.Grains;

/// <summary>A failure that trying again will not cure. Every other failure of a call means "unknown", and is retried.</summary>
[GenerateSerializer, Alias("run-failed")]
internal sealed class RunFailedException(string message, bool isBadInput) : Exception(message)
{
    /// <summary>Whether the cause lies in what the user gave or stored, rather than in the machine or in SimCluster.</summary>
    [Id(0)]
    public bool IsBadInput { get; } = isBadInput;

    /// <summary>The mathematics is deterministic, so whatever it throws once it would throw for ever.</summary>
    public static RunFailedException From(Exception fault) => fault is LearnerFailedException ? new(fault.Message, isBadInput: true)
        : fault.GetBaseException() is OutOfMemoryException
        ? new("A silo ran out of memory. Give it more or stop other runs and then resume, or run again with a lower --memory.",
            isBadInput: false)
        : new($"This is a fault in SimCluster. Please report it with these lines: {fault}", isBadInput: false);
}
