namespace Backshift.Tests.Robustness;

/// <summary>How a case may end. A refusal is expected only if its message has one of the causes.</summary>
internal sealed record Expectation(bool MaySucceed, string[] Causes)
{
    public static Expectation Success { get; } = new(MaySucceed: true, Causes: []);

    public static Expectation Refusal(params string[] causes) => new(MaySucceed: false, causes);

    public static Expectation SuccessOr(params string[] causes) => new(MaySucceed: true, causes);

    public bool Allows(string refusal) => Causes.Any(cause => refusal.Contains(cause, StringComparison.Ordinal));
}
