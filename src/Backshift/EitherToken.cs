namespace Backshift;

/// <summary>
/// A token that is set when either of two is, for a member that takes one as an argument and one in its options.
/// </summary>
internal readonly struct EitherToken : IDisposable
{
    private readonly CancellationTokenSource? linked;

    private EitherToken(CancellationTokenSource? linked, CancellationToken token)
    {
        Token = token;
        this.linked = linked;
    }

    public CancellationToken Token { get; }

    public static EitherToken Of(CancellationToken first, CancellationToken second)
    {
        if (!first.CanBeCanceled || !second.CanBeCanceled || first == second)
        {
            return new EitherToken(linked: null, first.CanBeCanceled ? first : second);
        }

        var linked = CancellationTokenSource.CreateLinkedTokenSource(first, second);
        return new EitherToken(linked, linked.Token);
    }

    public void Dispose() => linked?.Dispose();
}
