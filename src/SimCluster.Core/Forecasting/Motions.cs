using System.Runtime.Intrinsics;

namespace SimCluster.Core.Forecasting;

/// <summary>One way in which the logarithm of demand may move from episode to episode. All but the first two terms are variances.</summary>
/// <param name="Chance">Its weight before any record.</param>
/// <param name="Keeps">The share of a trend or a swell that lasts into the next episode.</param>
/// <param name="Drift">A lasting change in each episode.</param>
/// <param name="Trend">A rate of growth.</param>
/// <param name="Swell">A departure that fades. A motion has a trend or a swell, and never both.</param>
/// <param name="Jolt">A departure for one episode only.</param>
/// <param name="Year">Each of the two parts of a smooth yearly wave.</param>
internal readonly record struct Motion(
    double Chance, double Keeps = 0, double Drift = 0, double Trend = 0, double Swell = 0, double Jolt = 0, double Year = 0);

/// <summary>The motions that compete to explain every series, from one that stands still to one that forgets at once.</summary>
internal static class Motions
{
    public const int Count = 16;

    private static readonly Motion[] s_all =
    [
        new(12),
        new(0.5, Drift: 1e-4),
        new(1, Drift: 1.5e-3),
        new(1, Drift: 0.015),
        new(1, Keeps: 0.995, Trend: 3e-5),
        new(0.5, Keeps: 0.95, Trend: 6e-4, Drift: 1e-4),
        new(2, Keeps: 0.999, Trend: 1e-5, Year: 0.04),
        new(0.5, Keeps: 0.98, Trend: 3e-5, Drift: 1e-3, Year: 0.08, Jolt: 0.005),
        new(0.5, Drift: 2e-5, Jolt: 0.01),
        new(0.5, Drift: 1e-4, Jolt: 0.1),
        new(0.5, Keeps: 0.7, Swell: 0.015, Drift: 3e-4),
        new(0.5, Keeps: 0.7, Swell: 0.08, Drift: 2e-3),
        new(0.5, Keeps: 0.6, Swell: 0.3, Drift: 0.004),
        new(0.3, Keeps: 0.9, Swell: 0.3, Drift: 1e-3),
        new(0.5, Drift: 0.07, Jolt: 0.05),
        new(0.3, Drift: 0.4),
    ];

    public static double[] Chances { get; } = [.. s_all.Select(motion => motion.Chance / s_all.Sum(each => each.Chance))];

    /// <summary>The motions in fours.</summary>
    public static Four[] Fours { get; } = [.. s_all.Chunk(4).Select(motions => new Four(motions))];

    /// <summary>Four motions as the terms of a Kalman filter, whose second state is the trend or the swell.</summary>
    public sealed class Four(Motion[] motions)
    {
        public Vector256<double> Keeps { get; } = Of(motions, motion => motion.Keeps);

        public Vector256<double> Drift { get; } = Of(motions, motion => motion.Drift);

        public Vector256<double> Jolt { get; } = Of(motions, motion => motion.Jolt);

        public Vector256<double> Year { get; } = Of(motions, motion => motion.Year);

        /// <summary>1 where the second state adds to the level in each episode, and else 0.</summary>
        public Vector256<double> IsTrend { get; } = Of(motions, motion => Math.Sign(motion.Trend));

        public Vector256<double> IsSwell { get; } = Of(motions, motion => Math.Sign(motion.Swell));

        public Vector256<double> Second { get; } = Of(motions, motion => motion.Trend + motion.Swell);

        /// <summary>What keeps the second state's variance steady.</summary>
        public Vector256<double> Renewal { get; } =
            Of(motions, motion => (motion.Trend + motion.Swell) * (1 - (motion.Keeps * motion.Keeps)));

        /// <summary>A level that drifts is never sure that a series is dead, so it has a floor and can come back.</summary>
        public Vector256<double> Floor { get; } = Of(motions, motion => Math.Log(1e-6 + (0.1 * motion.Drift)));

        private static Vector256<double> Of(Motion[] motions, Func<Motion, double> value) => Vector256.Create([.. motions.Select(value)]);
    }
}
