using Backshift.Arima;
using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>A structural model with regressors, at some stage of its estimation.</summary>
/// <param name="Scale">The scale of the model.</param>
/// <param name="Values">The series on that scale, with outliers and closed periods missing.</param>
/// <param name="Interruptions">The outliers.</param>
/// <param name="Groups">The regressors, with the shifts first.</param>
/// <param name="System">The trend, the short season and the noise.</param>
internal sealed record ComponentFit(
    ModelScale Scale,
    double[] Values,
    Interruptions Interruptions,
    ColumnGroup[] Groups,
    ComponentSystem System
)
{
    /// <summary>The variances come from this many of the latest values, which settle them well enough.</summary>
    private const int MostSearchedValues = 2000;

    /// <summary>The most values of regressors that each pass of the search filters.</summary>
    private const int MostSearchedCells = 30_000;

    /// <summary>The search keeps at least this many values for each regressor that it estimates freely.</summary>
    private const int ValuesPerColumn = 3;

    /// <summary>The parts hardly move with the last hundredth of log-likelihood.</summary>
    private const double Tolerance = 0.005;

    private const int MostIterations = 60;

    /// <summary>The parameters are logarithms of variances, which may start far from their estimates.</summary>
    private const double LongestStep = 3;

    /// <summary>The log-likelihood in the data's units, once <see cref="WithBestVariances"/> has set it.</summary>
    public double LogLikelihood { get; private init; }

    /// <summary>The coefficients, once <see cref="Shrunken"/> has set them.</summary>
    public GroupEffect[] Effects { get; private init; } = [];

    public bool HasSeason => System.Period > 1 || Array.Exists(Groups, group => group.Role == ColumnRole.Season);

    public GroupRegression Regression(CancellationToken cancellation) => new(Values, Groups, System, cancellation);

    /// <summary>The fit with one more outlier set aside.</summary>
    public ComponentFit Without(Intervention outlier)
    {
        Interruptions all = Interruptions.With(outlier);
        return new ComponentFit(Scale, all.Blank(Values), all, [all.Steps(Values.Length), .. Groups[1..]], System);
    }

    /// <summary>The fit with some of its groups, and their coefficients.</summary>
    public ComponentFit Shrunken(ColumnGroup[] groups, CancellationToken cancellation)
    {
        ComponentFit chosen = this with { Groups = groups };
        return chosen with { Effects = chosen.Regression(cancellation).Shrunken(groups, cancellation) };
    }

    /// <summary>What the regressors of some roles add to each period.</summary>
    public double[] EffectOf(params ColumnRole[] roles)
    {
        var sum = new double[Values.Length];
        foreach (GroupEffect effect in Effects.Where(effect => roles.Contains(effect.Group.Role)))
        {
            LinearCombination.Add(sum, effect.Group.Columns, effect.Sizes);
        }

        return sum;
    }

    /// <summary>The values less every regressor's effect.</summary>
    public double[] Errors() => LinearCombination.Residuals(Values, [EffectOf(Enum.GetValues<ColumnRole>())], [1]);

    /// <summary>
    /// The fit with the variances that maximise the restricted likelihood times their prior. Shifts and slow waves
    /// compete with the trend, so as many as there is room for are estimated anew at each step. The other regressors
    /// are held at a first estimate.
    /// </summary>
    public ComponentFit WithBestVariances(CancellationToken cancellation)
    {
        int[] observed = RowIndex.Observed(Values).Periods;
        int count = Math.Min(observed.Length, MostSearchedValues);
        Range rows = observed[^count]..;
        double[] errors = Shrunken(Groups, cancellation).Errors()[rows];

        int room = Math.Min(MostSearchedCells / errors.Length, count / ValuesPerColumn);
        IEnumerable<double[]> steady = Groups
            .Where(group => group is { IsDrift: false, Role: not ColumnRole.Calendar })
            .SelectMany(group => group.Columns);
        ColumnGroup[] free = [new(ColumnRole.Shift, [.. steady.Take(room).Select(column => column[rows])])];
        (double Value, int Degrees) Likelihood(ComponentSystem system) =>
            new GroupRegression(errors, free, system, cancellation).LogLikelihood();

        double Loss(double[] parameters)
        {
            ComponentSystem system = System with { Parameters = parameters };
            return system.Penalty() - Likelihood(system).Value;
        }

        double[] best = [.. System.Parameters];
        var minimizer = new Minimizer(best.Length)
        {
            Tolerance = Tolerance,
            MaxIterations = MostIterations,
            MaxStep = LongestStep,
            Cancellation = cancellation,
        };
        minimizer.Minimize(Loss, best);

        ComponentSystem fitted = System with { Parameters = best };
        (double value, int degrees) = Likelihood(fitted);
        return this with { System = fitted, LogLikelihood = value + (degrees * Scale.MeanLogSlope(Values[rows])) };
    }
}
