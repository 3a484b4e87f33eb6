namespace Backshift.Presentation;

/// <summary>
/// A table's claim to stand for its whole result in a format that holds only one, as CSV does. The highest wins.
/// </summary>
internal enum TablePrecedence
{
    Ordinary,
    TidyRows,
    Accuracy,
    Correlogram,
    Coefficients,
    Responses,
    BacktestForecasts,
    Forecast,
}
