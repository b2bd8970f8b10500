using System.Runtime.CompilerServices;

namespace SimCluster.Core.Demand;

/// <summary>
/// Gives as many random numbers as one period of one episode needs. We draw gamma variates ourselves because MathNet takes three times as
/// long.
/// </summary>
internal struct RandomSequence(RandomSource source, int episode, int period)
{
    private const int Layers = 256;

    // Where the normal's tail starts, and the area of each layer, for a ziggurat of 256 layers.
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.00492867323399;

    private static readonly double[] s_layerWidths = LayerWidths();

    private readonly double[] _layerWidths = s_layerWidths;
    private ulong _state = source.Bits(episode, period);

    /// <summary>A number in (0, 1].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => 1 - RandomSource.ToUniform(RandomSource.Next(ref _state));

    /// <summary>A gamma variate of scale 1. Under a shape of 1 it can be so small that it is given as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gamma(double shape) => shape < 1 ? GammaBelowOne(shape, reciprocal: 0) : GammaFromOne(shape);

    /// <summary>A gamma variate whose shape is 1 / <paramref name="reciprocal"/>. Such a shape needs no logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GammaOfOneOver(int reciprocal, double shape) => GammaBelowOne(shape, reciprocal);

    /// <summary>
    /// Marsaglia and Tsang's method. Its quick first test gets tighter as the shape grows, so it rarely needs a logarithm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GammaFromOne(double shape)
    {
        double centre = shape - (1.0 / 3), spread = 1 / Math.Sqrt(9 * centre);
        while (true)
        {
            // One number gives a layer of the ziggurat (8 bits), a uniform (24 bits) and a signed point in the layer (32 bits).
            ulong bits = RandomSource.Next(ref _state);
            int layer = (byte)bits;
            double uniform = ((int)((uint)bits >> 8) + 0.5) * (1.0 / (1 << 24));
            double normal = (int)(bits >> 32) * (1.0 / (1L << 31)) * _layerWidths[layer];
            if (Math.Abs(normal) >= _layerWidths[layer + 1])
            {
                normal = layer == 0 ? Tail(normal, RandomSource.Next(ref _state)) : Wedge(normal, layer, Uniform());
            }

            // The log of the chance to accept is at least -3/4 centre t^4 / min(1, 1 + t). NaN fails both tests.
            double t = normal * spread, root = 1 + t;
            if ((1 - uniform) * double.MinNative(root, 1) > 0.75 * centre * (t * t) * (t * t) || Accepts(centre, t, uniform))
            {
                return centre * root * (root * root);
            }
        }
    }

    private static bool Accepts(double centre, double t, double uniform) =>
        t > -1 && Math.Log(uniform) < 3 * centre * (Math.Log(1 + t) - t + (t * t / 2) - (t * t * t / 3));

    /// <summary>Ahrens and Dieter's method GS.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double GammaBelowOne(double shape, int reciprocal)
    {
        double area = 1 + (shape * (1 / Math.E));
        while (true)
        {
            ulong bits = RandomSource.Next(ref _state);
            double share = area * ((long)(bits >> 24) + 0.5) * (1.0 / (1L << 40)), uniform = (int)(bits & 0xFFFFFF) * (1.0 / (1 << 24));

            // Each test first tries a bound that needs no library call.
            if (share <= 1)
            {
                double value = reciprocal > 0 ? Power(share, reciprocal) : Math.Exp(double.MaxNative(Math.Log(share) / shape, -400));
                if (uniform < 1 - value || uniform < Math.Exp(-value))
                {
                    return value < 1e-150 ? 0 : value;
                }
            }
            else
            {
                double value = -Math.Log((area - share) / shape);
                if (uniform * (1 + ((1 - shape) * (value - 1))) < 1 || uniform < Math.Pow(value, shape - 1))
                {
                    return value;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Power(double value, int exponent)
    {
        double result = (exponent & 1) == 0 ? 1 : value;
        while ((exponent >>= 1) > 0)
        {
            value *= value;
            result *= (exponent & 1) == 0 ? 1 : value;
        }

        return result;
    }

    private static double Tail(double sign, ulong state)
    {
        double beyond, height;
        do
        {
            beyond = -Math.Log(1 - RandomSource.ToUniform(RandomSource.Next(ref state))) / TailStart;
            height = -Math.Log(1 - RandomSource.ToUniform(RandomSource.Next(ref state)));
        }
        while (2 * height < beyond * beyond);

        return Math.CopySign(TailStart + beyond, sign);
    }

    /// <summary>Gives the value if it is accepted, and NaN if its point lies above the density.</summary>
    private static double Wedge(double value, int layer, double uniform)
    {
        double bottom = Density(s_layerWidths[layer]), top = Density(s_layerWidths[layer + 1]);
        return bottom + (uniform * (top - bottom)) < Density(value) ? value : double.NaN;
    }

    private static double Density(double value) => Math.Exp(-0.5 * value * value);

    private static double[] LayerWidths()
    {
        double[] widths = new double[Layers + 1];
        (widths[0], widths[1]) = (LayerArea / Density(TailStart), TailStart);
        for (int layer = 2; layer < Layers; layer++)
        {
            widths[layer] = Math.Sqrt(-2 * Math.Log((LayerArea / widths[layer - 1]) + Density(widths[layer - 1])));
        }

        return widths;
    }
}
