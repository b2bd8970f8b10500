namespace SimCluster.Core.Learning;

/// <summary>Neighbouring levels of one row, as the first and the last index into a <see cref="CdfTable"/>.</summary>
internal readonly record struct Stretch(nint First, nint Last);
