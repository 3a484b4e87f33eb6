using Backshift.Arima;

namespace Backshift.Regression;

/// <summary>The orders of a regression's errors: (1 - ar1 L - ...) u = (1 + ma1 L + ...) e.</summary>
/// <param name="Ar">The number of AR coefficients.</param>
/// <param name="Ma">The number of MA coefficients.</param>
[JsonConverter(typeof(BackshiftJsonConverter<ArmaErrors>))]
public readonly record struct ArmaErrors(int Ar, int Ma = 0)
{
    internal static ArmaErrors WhiteNoise => default;

    internal static ArmaErrors Ar1 => new(Ar: 1);

    internal int Count => Ar + Ma;

    internal ArmaStructure Structure => new([Ar, Ma], [1]);

    /// <summary>Such as AR(1) or ARMA(1,1).</summary>
    public override string ToString() =>
        (Ar, Ma) switch
        {
            (_, 0) => Invariant($"AR({Ar})"),
            (0, _) => Invariant($"MA({Ma})"),
            _ => Invariant($"ARMA({Ar},{Ma})"),
        };
}
