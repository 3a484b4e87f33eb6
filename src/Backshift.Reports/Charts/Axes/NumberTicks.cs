using System.Globalization;

namespace Backshift.Reports;

/// <summary>Chooses round numbers on an axis, and spells them.</summary>
internal static class NumberTicks
{
    // Outside these sizes, plain decimals are too long for a label.
    private const double SmallestPlain = 1e-3;
    private const double LargestPlain = 1e9;

    /// <summary>A double has no more significant digits than this.</summary>
    private const int MostDigits = 15;

    /// <summary>Keeps the logarithm of a power of ten from rounding to just below a whole number.</summary>
    private const double RoundingSlack = 1e-9;

    // The powers of ten that a logarithmic axis must span to be labelled by them alone, or by 1, 2 and 5 times
    // each. With fewer, it would have hardly any ticks.
    private const double DecadesForPowers = 2;
    private const double DecadesForOneTwoFive = 0.9;

    /// <summary>Multiples of a step that is 1, 2 or 5 times a power of ten.</summary>
    /// <param name="range">The ends of the axis.</param>
    /// <param name="most">About how many ticks there is room for.</param>
    /// <param name="leastStep">The smallest step to take.</param>
    public static Tick[] Linear(AxisRange range, double most, double leastStep = 0)
    {
        double roughStep = Math.Max(range.Length / most, leastStep);
        int power = (int)Math.Floor(Math.Log10(roughStep));
        double step = Math.Pow(10, power) * RoundUpToOneTwoFive(roughStep / Math.Pow(10, power));
        double firstMultiple = Math.Ceiling(range.Low / step);
        Func<double, string> spell = Speller(range, step, power);

        // Adding zero turns -0 into 0.
        IEnumerable<double> values = Enumerable.Range(0, (int)most + 2).Select(i => ((firstMultiple + i) * step) + 0.0);
        return [.. values.Where(value => value <= range.High).Select(value => new Tick(value, spell(value)))];
    }

    /// <summary>Ticks of an axis whose coordinates are logarithms to base ten.</summary>
    public static Tick[] Logarithmic(AxisRange range, double most)
    {
        static Tick TickAt(double logarithm) => new(logarithm, Wording.Number(Math.Pow(10, logarithm)));

        if (range.Length >= DecadesForPowers)
        {
            return Array.ConvertAll(Linear(range, most, leastStep: 1), tick => TickAt(tick.At));
        }

        if (range.Length >= DecadesForOneTwoFive)
        {
            // An axis shorter than two decades touches at most three; the fourth allows for rounding.
            IEnumerable<int> powers = Enumerable.Range((int)Math.Floor(range.Low), count: 4);
            IEnumerable<double> places = powers.SelectMany(OneTwoFive);
            return [.. places.Where(at => at >= range.Low && at <= range.High).Select(TickAt)];
        }

        var values = new AxisRange(Math.Pow(10, range.Low), Math.Pow(10, range.High));
        return Array.ConvertAll(Linear(values, most), tick => tick with { At = Math.Log10(tick.At) });
    }

    /// <summary>The logarithms of 1, 2 and 5 times a power of ten.</summary>
    private static double[] OneTwoFive(int power) => [power, power + Math.Log10(2), power + Math.Log10(5)];

    private static int RoundUpToOneTwoFive(double mantissa) =>
        mantissa switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };

    /// <summary>Spells ticks with just the digits that tell one from the next.</summary>
    private static Func<double, string> Speller(AxisRange range, double step, int stepPower)
    {
        double size = Math.Max(Math.Abs(range.Low), Math.Abs(range.High));
        if (size is >= SmallestPlain and < LargestPlain)
        {
            int decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + RoundingSlack));
            return value => value.ToString("F" + Wording.Integer(decimals), CultureInfo.InvariantCulture);
        }

        int digits = Math.Clamp((int)Math.Floor(Math.Log10(size)) - stepPower + 1, 1, MostDigits);
        return value => Wording.Number(value, digits);
    }
}
