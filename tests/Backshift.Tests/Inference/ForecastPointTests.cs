using System.Collections;
using Backshift.Inference;

namespace Backshift.Tests.InferenceLayer;

public class ForecastPointTests
{
    [Fact]
    public void Equal_forecasts_of_two_series_stay_two_keys_as_in_the_first_release()
    {
        HashSet<ForecastPoint> keys = [Point(upper: 3), Point(upper: 3)];
        Assert.Equal(2, keys.Count);
    }

    [Fact]
    public void The_structural_comparer_reads_the_contents()
    {
        IEqualityComparer comparer = StructuralComparisons.StructuralEqualityComparer;
        Assert.True(comparer.Equals(Point(upper: 3), Point(upper: 3)));
        Assert.Equal(comparer.GetHashCode(Point(upper: 3)), comparer.GetHashCode(Point(upper: 3)));
        Assert.False(comparer.Equals(Point(upper: 3), Point(upper: 4)));
    }

    private static ForecastPoint Point(double upper) =>
        new()
        {
            Time = "2025-01",
            Value = 2,
            Intervals = [new Interval(80, 1, upper)],
        };
}
