using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>One way to take the regressors, and its share of the weight.</summary>
/// <param name="Basis">The way; null takes the formula's columns as they are.</param>
/// <param name="Weight">Its share.</param>
/// <param name="Effects">What it makes the measured columns add to each row; null where that is not known.</param>
internal sealed record BasisShare(RegressorBasis? Basis, double Weight, double[]? Effects);

/// <summary>
/// Shares the weight among three ways to take the measured regressors: all of them straight, none of them, and those
/// that pay for their coefficients, each bent if that pays too. They get Akaike weights from the one-step errors of a
/// <see cref="PilotRegression"/>. Trends, seasonal terms, events and lags of the response stay as the formula has them.
/// </summary>
internal sealed class BasisChoice
{
    /// <summary>A way with less than this share of the best one's weight is not worth the time to fit it.</summary>
    private const double LeastWeight = 0.15;

    /// <summary>A false bend does harm at the extremes, so each of its columns pays AIC's price twice.</summary>
    private const double BendSurcharge = 2;

    /// <summary>
    /// Two series that drift seem related by chance, so such a column pays this beyond AIC's 2. It then needs a t of 3,
    /// about what a test of cointegration asks.
    /// </summary>
    private const double DriftSurcharge = 7;

    /// <summary>Bends may take up one observation in this many. Beyond that, none is tried.</summary>
    private const int ObservationsPerBendColumn = 8;

    /// <summary>The most columns that bends may add, since the pilot's cost grows with their square.</summary>
    private const int MostBendColumns = 60;

    private readonly Design design;
    private readonly RegressorBasis widest;
    private readonly PilotRegression pilot;

    /// <summary>What each of the pilot's columns pays beyond AICc's own price.</summary>
    private readonly double[] surcharges;

    private BasisChoice(Design design, RegressorBasis widest, PilotRegression pilot)
    {
        this.design = design;
        this.widest = widest;
        this.pilot = pilot;
        (_, Func<double[], double[]> take) = design.Complete();
        bool IsOptional(Regressor column) =>
            UsualRegressors.IsMeasured(column) && take(column.Values).Distinct().Skip(1).Any();

        Measured = Array.FindAll(widest.Kept, place => IsOptional(design.Regressors[place]));
        surcharges = Vectors.Filled(widest.Width, BendSurcharge);
        foreach (int place in widest.Kept)
        {
            surcharges[place] = Drift.IsIn(take(design.Regressors[place].Values)) ? DriftSurcharge : 0;
        }
    }

    /// <summary>The columns that may be left out. One that never varies makes no difference either way.</summary>
    private int[] Measured { get; }

    /// <summary>The ways that are worth fitting, with weights that sum to 1.</summary>
    public static BasisShare[] Shares(Design design, double[] response, CancellationToken cancellation) =>
        Of(design, response, cancellation)?.Shares() ?? [new BasisShare(Basis: null, Weight: 1, Effects: null)];

    /// <summary>All the columns, with the bends that pay; null where none does.</summary>
    public static RegressorBasis? Bent(Design design, CancellationToken cancellation)
    {
        if (CandidateBends(design).Length == 0)
        {
            return null;
        }

        Bend[] bends = Of(design, design.Response, cancellation)?.PayingBends() ?? [];
        return bends.Length == 0 ? null : RegressorBasis.All(design.Regressors.Length, bends);
    }

    private static BasisChoice? Of(Design design, double[] response, CancellationToken cancellation)
    {
        if (!Array.Exists(design.Regressors, UsualRegressors.IsMeasured))
        {
            return null;
        }

        var widest = RegressorBasis.All(design.Regressors.Length, CandidateBends(design));
        var pilot = PilotRegression.Fit(response, design.Time, widest.Apply(design.Regressors), cancellation);
        return pilot is null ? null : new BasisChoice(design, widest, pilot);
    }

    /// <summary>
    /// A column that shares its data with another is left straight: the formula has already given it a shape, as
    /// with a square or a range of lags.
    /// </summary>
    private static Bend[] CandidateBends(Design design)
    {
        Regressor[] columns = design.Regressors;
        static IEnumerable<string> Reads(Regressor column) => column.Form.Reads.Select(read => read.Column).Distinct();

        ILookup<string, string> readers = columns.SelectMany(Reads).ToLookup(name => name);
        bool IsFree(Regressor column) =>
            UsualRegressors.IsMeasured(column) && Reads(column).All(name => readers[name].Count() == 1);

        (_, Func<double[], double[]> take) = design.Complete();
        IEnumerable<Bend?> each = columns.Select(
            (column, j) => IsFree(column) ? Bend.Of(j, take(column.Values)) : null
        );
        Bend[] bends = [.. each.OfType<Bend>()];
        int room = (Vectors.CountObserved(design.Response) - columns.Length) / ObservationsPerBendColumn;
        return bends.Sum(bend => bend.Width) <= Math.Min(room, MostBendColumns) ? bends : [];
    }

    /// <summary>The items that are left after each in turn, weakest first, is dropped if it does not pay.</summary>
    private T[] Paying<T>(T[] items, Func<T, int[]> columnsOf, PilotRegression regression)
    {
        PilotRegression start = regression;
        List<T> dropped = [];
        foreach (T item in items.OrderBy(item => Criterion(start.Without(columnsOf(item)))))
        {
            PilotRegression without = regression.Without(columnsOf(item));
            if (Criterion(without) <= Criterion(regression))
            {
                regression = without;
                dropped.Add(item);
            }
        }

        return [.. items.Except(dropped)];
    }

    private double Criterion(PilotRegression fit) => fit.Aicc() + surcharges.Where((_, j) => fit.IsEstimable(j)).Sum();

    private Bend[] PayingBends() => Paying(widest.Bends, widest.PlacesOf, pilot);

    /// <summary>The terms that pay, with their bends. The columns of a factor, or of lags, go together.</summary>
    private RegressorBasis Chosen()
    {
        RegressorBasis bent = widest with { Bends = PayingBends() };
        IEnumerable<int> straight = Measured.Except(bent.Bends.Select(bend => bend.Column));
        int[][] terms =
        [
            .. straight.GroupBy(place => design.Regressors[place].Term.Text).Select(term => term.ToArray()),
        ];
        int[][] paying = Paying(terms, term => term, Restricted(bent));
        return bent with { Kept = [.. bent.Kept.Except(terms.Except(paying).SelectMany(term => term))] };
    }

    private PilotRegression Restricted(RegressorBasis basis)
    {
        IEnumerable<int> straightened = widest.Bends.Except(basis.Bends).SelectMany(widest.PlacesOf);
        return pilot.Without(straightened.Concat(widest.Kept.Except(basis.Kept)));
    }

    private BasisShare[] Shares()
    {
        var straight = RegressorBasis.All(widest.Kept.Length);
        var none = new RegressorBasis([.. widest.Kept.Except(Measured)], Bends: []);
        RegressorBasis chosen = Chosen();
        bool isNew = chosen.Bends.Length > 0 || (chosen.Width != straight.Width && chosen.Width != none.Width);
        List<RegressorBasis> bases = Measured.Length > 0 ? [straight, none] : [straight];
        if (isNew)
        {
            bases.Add(chosen);
        }

        PilotRegression[] fits = [.. bases.Select(Restricted)];
        double best = fits.Min(Criterion);
        BasisShare ShareOf(RegressorBasis basis, PilotRegression fit) =>
            new(basis == straight ? null : basis, Math.Exp((best - Criterion(fit)) / 2), EffectsOf(fit));

        BasisShare[] shares = [.. bases.Zip(fits, ShareOf).Where(share => share.Weight >= LeastWeight)];
        double total = shares.Sum(share => share.Weight);
        return Array.ConvertAll(shares, share => share with { Weight = share.Weight / total });
    }

    private double[] EffectsOf(PilotRegression fit)
    {
        Regressor[] columns = widest.Apply(design.Regressors);
        var effects = new double[design.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            if (UsualRegressors.IsMeasured(columns[j]) && fit.Coefficients[j] != 0)
            {
                Vectors.AddScaled(effects, columns[j].Values, fit.Coefficients[j]);
            }
        }

        return effects;
    }
}
