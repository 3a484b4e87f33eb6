using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The count member's forecast, whose distributions are far from normal.</summary>
internal sealed record CountForecast(TimeIndex Time, DemandMixture[] Periods)
    : MemberForecast(
        Array.ConvertAll(Periods, period => period.Mean),
        Array.ConvertAll(Periods, period => period.Variance)
    );

/// <summary>
/// The member for small counts and intermittent demand. A period's mean is a smoothed rate times the factors of its
/// seasons and regressors, and its distribution has a real probability of zero.
/// </summary>
/// <param name="Weight">Its share of the mixture.</param>
/// <param name="Unit">What the models count in: 1, the size of a pack, or for amounts the mean sale.</param>
/// <param name="Factors">The seasons and the effects of regressors, which all the models share.</param>
/// <param name="Models">Rates of several speeds, with distributions of several shapes.</param>
internal sealed record CountMember(double Weight, double Unit, DemandFactors Factors, DemandModel[] Models)
    : MixtureMember(SavedKind, Weight)
{
    public const string SavedKind = "counts";

    /// <summary>Saved weights may miss a sum of 1 by rounding.</summary>
    private const double WeightTolerance = 1e-6;

    public override string Name
    {
        get
        {
            string model = Models[0].Shape == DemandShape.Amounts ? "Intermittent demand model" : "Count model";
            string[] cycles = [.. Factors.Seasons.Select(season => Wording.Number(season.Cycle, digits: 5)).Distinct()];
            return cycles.Length == 0 ? model : $"{model} with seasonal factors of {Wording.List(cycles)}";
        }
    }

    protected override string Kind => SavedKind;

    public static CountMember Load(DocumentNode saved, double weight, int regressors)
    {
        double unit = saved.Number("unit");
        if (unit <= 0)
        {
            throw DocumentNode.Damaged("unit");
        }

        DemandSeason[] seasons = Array.ConvertAll(saved.Children("seasons"), DemandSeason.Load);
        DemandEffect[] effects = Array.ConvertAll(saved.Children("effects"), DemandEffect.Load);
        if (effects.Length != regressors)
        {
            throw DocumentNode.Damaged("effects");
        }

        DemandModel[] models = Array.ConvertAll(saved.Children("models"), DemandModel.Load);
        bool areAlike = models.DistinctBy(model => model.Shape == DemandShape.Amounts).Count() == 1;
        if (!areAlike || Math.Abs(models.Sum(model => model.Weight) - 1) > WeightTolerance)
        {
            throw DocumentNode.Damaged("models");
        }

        return new CountMember(weight, unit, new DemandFactors(seasons, effects), models);
    }

    public override bool HasSeason(int period) =>
        Array.Exists(Factors.Seasons, season => Math.Round(season.Cycle) == period);

    public override bool HasPattern(double cycle) => Array.Exists(Factors.Seasons, season => season.Cycle == cycle);

    public override MemberForecast Forecast(TimeIndex time, Regressor[] regressors, CancellationToken cancellation)
    {
        double[] exposures = Factors.Exposures(time, regressors);
        double[] weights = Array.ConvertAll(Models, model => model.Weight);
        DemandDistribution[][] byModel = Array.ConvertAll(Models, model => model.Forecast(exposures));
        var periods = new DemandMixture[time.Length];
        for (int h = 0; h < periods.Length; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            periods[h] = new DemandMixture(weights, Array.ConvertAll(byModel, ahead => ahead[h]), Unit);
        }

        return new CountForecast(time, periods);
    }

    public override MixtureMember Append(Design rows, CancellationToken cancellation)
    {
        int negative = Array.FindIndex(rows.Response, value => value < 0);
        if (negative >= 0)
        {
            throw new InputException(
                $"The value at {rows.Where(negative)} is negative, and this forecast is of demand that never is. "
                    + "Fit it again."
            );
        }

        cancellation.ThrowIfCancellationRequested();
        double[] sales = Array.ConvertAll(rows.Response, value => value / Unit);
        double[] exposures = Factors.Exposures(rows.Time, rows.Regressors);
        return this with { Models = Array.ConvertAll(Models, model => model.After(sales, exposures)) };
    }

    protected override void SaveModel(DocumentNode saved)
    {
        saved.Add("unit", Unit);
        saved.Add("seasons", Factors.Seasons.Select(season => season.Save()));
        saved.Add("effects", Factors.Effects.Select(effect => effect.Save()));
        saved.Add("models", Models.Select(model => model.Save()));
    }
}
