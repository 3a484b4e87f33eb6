namespace Backshift.Tests.Support;

/// <summary>Assertions that xUnit lacks.</summary>
internal static class Expect
{
    /// <summary>
    /// Equal to a relative tolerance, with an absolute one for values near zero. NaN is close to nothing, not even to
    /// NaN, so two results that both lack a number do not agree.
    /// </summary>
    public static void Close(double expected, double? actual, double relative, double absolute = 0)
    {
        bool isClose = actual.HasValue && IsClose(expected, actual.Value, relative, absolute);
        Assert.True(isClose, Invariant($"Expected {expected:R}, got {actual:R}."));
    }

    /// <inheritdoc cref="Close(double, double?, double, double)"/>
    public static void Close(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double relative,
        double absolute = 0
    ) => Assert.All(Pairs(expected, actual), pair => Close(pair.Expected, pair.Actual, relative, absolute));

    /// <summary>As <see cref="Close(double, double?, double, double)"/>, where NaN is itself a right answer.</summary>
    public static void CloseOrBothNaN(double expected, double? actual, double relative, double absolute = 0)
    {
        if (double.IsNaN(expected))
        {
            Assert.Equal(double.NaN, actual);
            return;
        }

        Close(expected, actual, relative, absolute);
    }

    /// <inheritdoc cref="CloseOrBothNaN(double, double?, double, double)"/>
    public static void CloseOrBothNaN(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double relative,
        double absolute = 0
    ) => Assert.All(Pairs(expected, actual), pair => CloseOrBothNaN(pair.Expected, pair.Actual, relative, absolute));

    /// <summary>
    /// The action allocates nothing. The runtime sometimes allocates on the calling thread, as it recompiles or refills
    /// a pool after a collection, so the action gets a few runs: an allocation of its own would show in every one.
    /// </summary>
    public static void NoAllocation(Action action)
    {
        const int Runs = 5;
        IEnumerable<long> allocations = Enumerable.Range(0, Runs).Select(_ => BytesAllocatedBy(action));
        Assert.Contains(0, allocations);
    }

    /// <summary>The action is refused as bad input, with every one of the causes in the message.</summary>
    public static void Refused(Func<object?> action, params string[] causes)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.All(causes, cause => Assert.Contains(cause, message, StringComparison.Ordinal));
    }

    private static bool IsClose(double expected, double actual, double relative, double absolute)
    {
        // An infinite value would make the tolerance infinite too.
        if (!double.IsFinite(expected))
        {
            return expected == actual;
        }

        return Math.Abs(actual - expected) <= absolute + (relative * Math.Abs(expected));
    }

    private static IEnumerable<(double Expected, double Actual)> Pairs(
        IEnumerable<double> expected,
        IEnumerable<double> actual
    )
    {
        double[] expectedValues = [.. expected];
        double[] actualValues = [.. actual];
        Assert.Equal(expectedValues.Length, actualValues.Length);
        return expectedValues.Zip(actualValues);
    }

    private static long BytesAllocatedBy(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
