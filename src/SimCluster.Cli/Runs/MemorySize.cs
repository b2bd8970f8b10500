using System.Text.RegularExpressions;

namespace SimCluster.Cli;

internal static partial class MemorySize
{
    /// <summary>GiB, Gi and G count in 1,024s, as Kubernetes and Docker take them, and GB in thousands.</summary>
    public static long Parse(string flag, string text)
    {
        Match size = Pattern().Match(text);
        double step = size.Groups["kind"].Value.Equals("B", StringComparison.OrdinalIgnoreCase) ? 1000 : 1024;
        double bytes = size.Success
            ? double.Parse(size.Groups["count"].Value) * Math.Pow(
                step, "KMGT".IndexOf(char.ToUpperInvariant(size.Groups["scale"].Value[0])) + 1)
            : 0;
        return bytes is >= 1 and < 1e15
            ? (long)bytes
            : throw new BadInputException(flag, $"{Wording.Quote(text)} will not do. Give a size with its unit, such as 2GiB or 512MiB.");
    }

    [GeneratedRegex(@"^\s*(?<count>[0-9]+(\.[0-9]+)?)\s*(?<scale>[KMGT])(?<kind>i?B?)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
