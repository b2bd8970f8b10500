namespace SimCluster.Core.Learning;

/// <summary>
/// Makes a public <see cref="ILearner"/> an algorithm that scenarios can name, once its assembly is given with --plugin. Its
/// constructor takes a <see cref="LearningTask"/>, and may then take a class into which the scenario's options are read.
/// </summary>
/// <param name="name">The name used in scenarios, such as staircase.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AlgorithmAttribute(string name) : Attribute
{
    /// <summary>The name used in scenarios.</summary>
    public string Name => name;
}
