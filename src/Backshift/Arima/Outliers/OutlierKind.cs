namespace Backshift.Arima;

/// <summary>The shape of an <see cref="Outlier"/>.</summary>
public enum OutlierKind
{
    /// <summary>One value that is out of line, high or low.</summary>
    Spike,

    /// <summary>A lasting change of level.</summary>
    Shift,

    /// <summary>A run of values that are out of line, after which the series comes back.</summary>
    Episode,
}
