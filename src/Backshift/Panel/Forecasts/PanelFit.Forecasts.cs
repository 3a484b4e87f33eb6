using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Panel;

public sealed partial class PanelFit
{
    internal override FormulaState? Origin => chosenUnit is int unit ? StateOf(unit).Origin : null;

    private protected override IEnumerable<string> Contradictions =>
        chosenUnit is null ? ContradictionsOfAllUnits() : base.Contradictions;

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        RequireNoTimeEffects();
        int unit = RequireUnit();
        options ??= new ForecastOptions();
        if (options.ParameterUncertainty)
        {
            throw new InputException(
                Message.Of($"{Setting.ParameterUncertainty} does not apply to a panel, whose limits always include ")
                    + "the uncertainty of the unit's effect and never that of the shared coefficients."
            );
        }

        options = options with { Future = FutureOfSeries(options.Future) };

        // The fit's data no longer leads up to the origin of a unit that was appended to, and a loaded fit has none.
        bool hasHistory = estimate is not null && !appendedStates.ContainsKey(unit);
        Func<Series>? history = hasHistory ? () => DesignOf(unit).History : null;
        return StateOf(unit).Forecast(this, equation, horizon, options, history);
    }

    /// <summary>
    /// The same fit after later rows, with no refit: the coefficients and the effects stand. A panel's rows go to their
    /// units, and units that the fit does not know are passed over; the rows of one series go to <see cref="Unit"/>.
    /// </summary>
    /// <exception cref="InputException">
    /// A column is absent, the rows lie on another calendar, they are of one series and no unit is named, or the fit
    /// has time effects.
    /// </exception>
    public override PanelFit Append(Table later)
    {
        ArgumentNullException.ThrowIfNull(later);
        RequireNoTimeEffects();
        Dictionary<int, UnitState> states = new(appendedStates);
        List<Notice> notices = later.Units is null ? [] : [.. later.Notices];
        foreach ((int unit, Table rows) in SplitByUnit(later))
        {
            UnitState state = StateOf(unit).Append(rows, equation);
            states[unit] = state;

            // Many units may have the same kind of notice, so only the first unit's is kept.
            bool IsOfNewKind(Notice notice) => !notices.Exists(known => known.Kind == notice.Kind);
            Notice[] added = [.. state.Origin.Notices.Where(IsOfNewKind)];
            notices.AddRange(added);
        }

        PanelFit copy = Copy<PanelFit>();
        copy.appendedStates = states;
        copy.appendedNotices = notices;
        return copy;
    }

    private protected override Table? FutureOfSeries(Table? future) =>
        future is { Units: not null } ? FutureOf(unitNames[RequireUnit()], future) : future;

    private static Table FutureOf(string unit, Table panel) =>
        UnitTables.Find(panel, unit)
        ?? throw new InputException($"The future values have no rows for the unit {Wording.Quote(unit)}.");

    private void RequireNoTimeEffects()
    {
        if (statistics.HasTimeEffects)
        {
            throw new InputException(
                "The effects of later periods are not known, so a fit with time effects has no forecasts and takes no "
                    + Message.Of($"new rows. In place of {Setting.TimeEffects}, use terms such as trend and season.")
            );
        }
    }

    /// <summary>The fit's units that have later rows, each with its own.</summary>
    private IEnumerable<(int Unit, Table Rows)> SplitByUnit(Table later)
    {
        if (later.Units is null)
        {
            yield return (RequireUnit(), later);
            yield break;
        }

        for (int unit = 0; unit < unitNames.Length; unit++)
        {
            Table? rows = UnitTables.Find(later, unitNames[unit]);
            if (rows is not null)
            {
                yield return (unit, rows);
            }
        }
    }

    private UnitState StateOf(int unit) =>
        appendedStates.GetValueOrDefault(unit)
        ?? (savedUnits is null ? StateAtEndOfSample(unit) : UnitState.Load(new DocumentNode(savedUnits[unit])));

    private UnitState StateAtEndOfSample(int unit)
    {
        Design design = DesignOf(unit);
        double effect = Estimate.Effects.Values[unit];
        double lastError = equation.Errors(design, effect)[^1];
        var origin = new FormulaState(design) { Weights = Estimate.ForecastWeights };
        return new UnitState(origin, effect, Estimate.Effects.Variances[unit], lastError);
    }

    /// <summary>The contradictions of the first unit that has any, and how many other units have some.</summary>
    private IEnumerable<string> ContradictionsOfAllUnits()
    {
        int[] units = [.. appendedStates.Keys.Where(unit => ContradictionsOf(unit).Count > 0).Order()];
        if (units.Length == 0)
        {
            return [];
        }

        string first = Wording.Quote(unitNames[units[0]]);
        int otherCount = units.Length - 1;
        string others = otherCount > 0 ? $" The rows of {Wording.Count(otherCount, "other unit")} differ too." : "";
        return ContradictionsOf(units[0]).Select(text => $"Unit {first}: {text}{others}");

        IReadOnlyList<string> ContradictionsOf(int unit) => appendedStates[unit].Origin.Contradictions;
    }
}
