using System.Globalization;
using Backshift.Reports;

namespace Backshift.Tests.Reports;

public sealed class ShortestNumberTests
{
    [Fact]
    public void Numbers_are_spelt_as_the_framework_spells_them()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 30_000; trial++)
        {
            double number = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-5, 17));
            double rounded = Math.Round(number, random.Next(16));
            double fewBits = Math.ScaleB(random.NextInt64(1L << random.Next(1, 54)), -random.Next(60));
            AssertSpelt(number, rounded, Math.BitIncrement(rounded), Math.BitDecrement(rounded), fewBits);
        }

        for (int power = -6; power < 18; power++)
        {
            double number = Math.Pow(10, power);
            AssertSpelt(number, -number, Math.BitIncrement(number), Math.BitDecrement(number));
        }

        AssertSpelt(0, -0.0, double.Epsilon, double.MinValue, 0.5, 1024);
    }

    private static void AssertSpelt(params double[] numbers)
    {
        Span<char> text = stackalloc char[ShortestNumber.LongestText];
        foreach (double number in numbers)
        {
            int length = ShortestNumber.Spell(number, text);
            Assert.Equal(number.ToString(CultureInfo.InvariantCulture), text[..length].ToString());
        }
    }
}
