using Backshift.Persistence;

namespace Backshift.Formulas;

/// <summary>What the forecasts of a weighted fit need, since a future shock has the variance sigma2 / w too.</summary>
/// <param name="Column">The weights' <see cref="SettingColumn"/>, which is carried beside the formula's own.</param>
/// <param name="Typical">
/// The weight of a period for which none is given: the one at which a shock has the mean variance of the sample's
/// residuals.
/// </param>
internal sealed record ForecastWeights(string Column, double Typical)
{
    public static ForecastWeights Load(DocumentNode saved)
    {
        double typical = saved.Number("typical");
        if (!(typical > 0))
        {
            throw DocumentNode.Damaged("typical");
        }

        return new ForecastWeights(saved.Text("column"), typical);
    }

    public DocumentNode Save() => new() { { "column", Column }, { "typical", Typical } };
}
