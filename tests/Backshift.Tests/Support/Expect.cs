namespace Backshift.Tests.Support;

/// <summary>Assertions that xUnit lacks.</summary>
internal static class Expect
{
    /// <summary>Equal to a relative tolerance, with an absolute one for values near zero. NaN equals NaN.</summary>
    public static void Close(double expected, double? actual, double relative, double absolute = 0) => Assert.True(
        actual is { } value && (expected.Equals(value) || Math.Abs(value - expected) <= absolute + (relative * Math.Abs(expected))),
        Invariant($"Expected {expected:R}, got {actual:R}."));

    /// <inheritdoc cref="Close(double, double?, double, double)"/>
    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double relative, double absolute = 0)
    {
        double[] wanted = [.. expected], got = [.. actual];
        Assert.Equal(wanted.Length, got.Length);
        Assert.All(wanted.Zip(got), pair => Close(pair.First, pair.Second, relative, absolute));
    }

    /// <summary>
    /// The action allocates nothing. The runtime sometimes allocates on the calling thread, as it recompiles or refills a pool after a collection,
    /// so the action gets a few runs: an allocation of its own would show in every one.
    /// </summary>
    public static void NoAllocation(Action action) => Assert.Contains(0, Enumerable.Range(0, 5).Select(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }));

    /// <summary>The action is refused as bad input, with every one of the causes in the message.</summary>
    public static void Refused(Func<object?> action, params string[] causes)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.All(causes, cause => Assert.Contains(cause, message, StringComparison.Ordinal));
    }
}
