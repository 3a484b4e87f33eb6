using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>What a forecast with subtotals was asked for, checked before any series is read.</summary>
internal sealed class SubtotalPlan
{
    /// <summary>The formula with each product of columns as one column, which is what a sum's table holds.</summary>
    private readonly Formula? bound;

    /// <summary>The column that is summed; null takes the one series of each table.</summary>
    private readonly Name? summed;

    public SubtotalPlan(Forecaster forecaster, int? horizon, ForecastOptions? options, SubtotalOptions? subtotals)
    {
        Forecaster = Guard.NotNull(forecaster);
        Horizon = horizon is { } periods ? Limits.Check("The horizon", periods, 1, Limits.Horizon) : null;
        Options = options ?? new ForecastOptions();
        Subtotals = subtotals ?? new SubtotalOptions();
        Percents = Options.Percents();
        if (forecaster.Formula is { } formula)
        {
            bound = RowProducts.Bind(formula, name => Vocabulary.FindKeyword(name) is null);
            summed = ResponseTransform.Inside(bound.Response).Bare as Name ?? throw DoesNotAddUp(formula);
            Transform = ResponseTransform.Of(formula.Response);
            HasRegressors = bound.Names.Any(name => name.Keyword is null && name.Canonical != summed.Canonical);
        }

        RequireOneHorizon();
        if (Subtotals is { Paths: not null, IncludesTotal: false, SumBy: null })
        {
            throw new InputException("The options of paths have no effect unless a sum over time is asked for.");
        }
    }

    public Forecaster Forecaster { get; }

    public int? Horizon { get; }

    public ForecastOptions Options { get; }

    public SubtotalOptions Subtotals { get; }

    /// <summary>The coverage of each interval.</summary>
    public double[] Percents { get; }

    public ResponseTransform Transform { get; } = ResponseTransform.None;

    /// <summary>Whether the formula needs other columns, which each series has and no sum does.</summary>
    public bool HasRegressors { get; }

    /// <summary>The model of a sum. Its members' bounds reach it when it is reconciled.</summary>
    public Forecaster ForSums => field ??= Forecaster with { Formula = bound, LowerBound = null, UpperBound = null };

    /// <summary>
    /// Gives the fit of a series or of a sum, from its id, its rows and the model that suits it. It runs on many
    /// threads at once, and nothing else sees a whole fit.
    /// </summary>
    public Func<BatchItem, Forecaster, MixtureFit> Fit { get; init; } =
        (item, forecaster) => forecaster.Fit(item.Data, item.Cancellation);

    /// <summary>Finds the values of a series that are summed.</summary>
    /// <exception cref="InputException">It has no such column, or no value in it.</exception>
    public MemberRows Read(BatchItem item)
    {
        Table data = item.Data;
        Table supplied = bound is null ? data : RowProducts.Supply(bound, data);
        Series response = supplied[summed?.Value ?? data.OnlySeries()];
        ReadOnlySpan<double> sample = response.Values[data.Sample.Start..data.Sample.End];
        int first = sample.IndexOfAnyExcept(double.NaN);
        if (first < 0)
        {
            throw new InputException(data.Explain($"{Wording.Quote(response.Name)} has no values."));
        }

        ReadOnlySpan<double> observed = sample[first..(sample.LastIndexOfAnyExcept(double.NaN) + 1)];
        TimeIndex time = data.Time.Slice(data.Sample.Start + first, observed.Length);
        ReadOnlySpan<double> earlier = response.Values[..(data.Sample.Start + first)];
        bool needsEarlier = Subtotals.SumBy is not null && earlier.ContainsAnyExcept(double.NaN);
        return new MemberRows(data, item.Future ?? Options.Future, new Series(observed, time, response.Name))
        {
            Earlier = needsEarlier ? RecentActuals.Of(data.Time, earlier, isWholeSeries: true) : null,
        };
    }

    /// <summary>The table that a sum is fitted to.</summary>
    public Table TableOf(Series sum)
    {
        ColumnRole role = summed?.Product is null ? ColumnRole.Series : ColumnRole.Product;
        return new Table(sum.Time, [new Column(sum.Name, sum.Array, role)], units: null);
    }

    private static InputException DoesNotAddUp(Formula formula) =>
        new(
            $"Subtotals cannot be made of {Wording.Quote(formula.Response.Text)}, which may not add up over series. "
                + "The response must be a column or a product of columns, alone or inside log, sqrt or boxcox."
        );

    private void RequireOneHorizon()
    {
        if (Horizon is not null && Subtotals.Through is not null)
        {
            throw new InputException("A last time takes the place of the horizon; give only one of them.");
        }

        if (HasRegressors && Horizon is null && Subtotals.Through is null)
        {
            throw new InputException(
                "Subtotals with regressors need a horizon, since each series may know its own for another length."
            );
        }
    }
}
