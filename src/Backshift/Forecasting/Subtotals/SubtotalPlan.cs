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
        if (Subtotals is { Paths: not null, IncludeTotal: false, SumBy: null })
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

    /// <summary>Whether a series can be fitted to the values that are summed, with no other column.</summary>
    public bool NeedsOnlyResponse => !HasRegressors && summed?.Product is null;

    /// <summary>The model of a sum. Its members' bounds reach it when it is reconciled.</summary>
    public Forecaster ForSums => field ??= Forecaster with { Formula = bound, LowerBound = null, UpperBound = null };

    /// <summary>Finds the values of a series that are summed, with any that were saved before them.</summary>
    /// <exception cref="InputException">It has no such column, or no value in it.</exception>
    public MemberRows Read(BatchItem item)
    {
        if (item.Slot?.FindSaved() is not { History: { } history } saved)
        {
            if (item.Slot is { HasVanished: true })
            {
                throw ModelSlot.NothingLeft();
            }

            return Given(item, otherwise: null);
        }

        Series past = SavedHistory.Load(history);
        RecentActuals? earlier = RecentActuals.Load(history);
        if (item.Slot.HasVanished)
        {
            return new MemberRows(TableOf(past), item.Future ?? Options.Future, past) { Earlier = earlier };
        }

        // The model drops a period that its history shows to be partial. Were that summed, it would count twice.
        bool areAggregated = item.Data.Source is not null;
        Table rows = areAggregated ? item.Data.Following(saved.LoadModel()?.Origin?.Allowance) : item.Data;

        // Rows that the saved run left out of its sample stay out.
        Table data = earlier is null ? rows : SavedHistory.SinceStartOf(past, rows);
        MemberRows given = Given(item with { Data = data }, otherwise: past);

        // A few single rows of an earlier period are no new value for it.
        Series response = SavedHistory.Join(past, given.Response, takesRevisions: !areAggregated);

        // A series with a past and no model is fitted to all of it, unless that lacks other columns.
        bool isLonger = response.Count > given.Response.Count;
        bool needsPast = isLonger && saved.Model is null && NeedsOnlyResponse;
        return given with
        {
            Data = needsPast ? TableOf(response) : given.Data,
            Response = response,
            Earlier = given.Earlier ?? earlier,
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

    /// <summary>The rows as they are given. Their values run from the first in the sample to the last.</summary>
    /// <param name="item">The series.</param>
    /// <param name="otherwise">The values of a series whose rows have none.</param>
    private MemberRows Given(BatchItem item, Series? otherwise)
    {
        Table data = item.Slot?.InSeason(item.Data) ?? item.Data;
        Table? future = item.Future ?? Options.Future;
        Table supplied = bound is null ? data : RowProducts.Supply(bound, data);
        Series response = supplied[summed?.Value ?? data.OnlySeries()];
        ReadOnlySpan<double> sample = response.Values[data.Sample.Start..data.Sample.End];
        int first = sample.IndexOfAnyExcept(double.NaN);
        if (first < 0)
        {
            Series kept = otherwise
                ?? throw new InputException(data.Explain($"{Wording.Quote(response.Name)} has no values."));
            return new MemberRows(data, future, kept);
        }

        ReadOnlySpan<double> observed = sample[first..(sample.LastIndexOfAnyExcept(double.NaN) + 1)];
        TimeIndex time = data.Time.Slice(data.Sample.Start + first, observed.Length);
        ReadOnlySpan<double> earlier = response.Values[..(data.Sample.Start + first)];
        bool mayBeSummed = Subtotals.SumBy is not null || item.Slot is not null;
        bool needsEarlier = mayBeSummed && earlier.ContainsAnyExcept(double.NaN);
        return new MemberRows(data, future, new Series(observed, time, response.Name))
        {
            Earlier = needsEarlier ? RecentActuals.Of(data.Time, earlier, isWholeSeries: true) : null,
        };
    }

    private void RequireOneHorizon()
    {
        if (Horizon is not null && Subtotals.HorizonThrough is not null)
        {
            throw new InputException("A last time takes the place of the horizon; give only one of them.");
        }

        if (HasRegressors && Horizon is null && Subtotals.HorizonThrough is null)
        {
            throw new InputException(
                "Subtotals with regressors need a horizon, since each series may know its own for another length."
            );
        }
    }
}
