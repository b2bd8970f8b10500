namespace SimCluster.Fitting;

/// <summary>
/// Estimates many factors of one kind, of which most do nothing and a few do a great deal. Each logarithm is taken to come from one of a
/// few normal distributions, and the factors together say how common each of those is.
/// </summary>
internal static class SparseFactors
{
    private const int Rounds = 8;

    /// <summary>The usual shares count for as many factors as this.</summary>
    private const double TrustInUsual = 25;

    private static readonly double[] s_variances = [0, 0.0004, 0.003, 0.02, 0.15, 1];

    /// <summary>The usual share of each variance: for the days that a user has named, and for any others.</summary>
    public static IReadOnlyList<double> OfNamedDays { get; } = [0.3, 0.2, 0.2, 0.15, 0.1, 0.05];

    public static IReadOnlyList<double> OfOtherDays { get; } = [0.8, 0.1, 0.05, 0.03, 0.015, 0.005];

    /// <summary>The logarithm of each factor. It is 0 for one without evidence.</summary>
    public static double[] LogsOf(Evidence[] evidence, IReadOnlyList<double> usualShares)
    {
        int[] seen = [.. Enumerable.Range(0, evidence.Length).Where(index => evidence[index].Expected > 0)];
        double[][] likelihoods = [.. seen.Select(index => Likelihoods(evidence[index]))];
        double[] shares = [.. usualShares], chances = new double[shares.Length], logs = new double[evidence.Length];
        for (int round = 0; round < Rounds; round++)
        {
            double[] counts = [.. usualShares.Select(share => TrustInUsual * share)];
            foreach (double[] likelihood in likelihoods)
            {
                Weigh(likelihood, shares, chances);
                for (int part = 0; part < counts.Length; part++)
                {
                    counts[part] += chances[part];
                }
            }

            shares = counts;
        }

        foreach ((int index, double[] likelihood) in seen.Zip(likelihoods))
        {
            (double log, double noise) = Seen(evidence[index]);
            Weigh(likelihood, shares, chances);
            for (int part = 0; part < chances.Length; part++)
            {
                logs[index] += log * chances[part] * s_variances[part] / (s_variances[part] + noise);
            }
        }

        return logs;
    }

    private static (double Log, double Variance) Seen(Evidence evidence) =>
        (Math.Log((evidence.Sold + 0.5) / (evidence.Expected + 0.5)), 2 / (evidence.Sold + evidence.Expected + 1));

    private static double[] Likelihoods(Evidence evidence)
    {
        (double log, double noise) = Seen(evidence);
        return Array.ConvertAll(
            s_variances, variance => Math.Max(Math.Exp(-0.5 * log * log / (noise + variance)) / Math.Sqrt(noise + variance), 1e-300));
    }

    private static void Weigh(double[] likelihood, double[] shares, double[] chances)
    {
        double total = 0;
        for (int part = 0; part < chances.Length; part++)
        {
            total += chances[part] = likelihood[part] * shares[part];
        }

        for (int part = 0; part < chances.Length; part++)
        {
            chances[part] /= total;
        }
    }
}
