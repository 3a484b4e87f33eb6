using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// A model laid on its data, as the estimators beside plain maximum likelihood share it. A point is all of its parameters: the ARMA coefficients,
/// the linear ones, the denominators of rational terms, and the innovation variance.
/// </summary>
internal sealed class ArimaEquation
{
    private readonly ParametricModel? model;

    /// <summary>Takes the fixed coefficients and the choice of covariance from <paramref name="model"/>, where there is one.</summary>
    public ArimaEquation(Design design, ArimaSpecification specification, ParametricModel? model)
    {
        Design = design;
        Specification = specification;
        this.model = model;
        Rationals = RationalLag.Of(specification, design.Regressors);
        Columns = specification.LinearColumns(design.Time, design.Regressors);
        Names = [.. Structure.Names(), .. specification.LinearNames(design.Regressors), .. Rationals.SelectMany(lag => lag.Names)];
        FixedValues = model?.FixedValues(Names) ?? Vectors.Filled(Names.Length, double.NaN);
        Free = [.. Enumerable.Range(0, Names.Length).Where(i => double.IsNaN(FixedValues[i]))];
        FreeLinear = Array.FindAll(Free, i => i >= Structure.Count && i < Structure.Count + Columns.Length);
    }

    public Design Design { get; }

    public ArimaSpecification Specification { get; }

    public ArmaStructure Structure => Specification.Structure;

    public RationalLag[] Rationals { get; }

    /// <summary>The constant, the drift and the regressors in levels, before any division by a denominator.</summary>
    public double[][] Columns { get; }

    public string[] Names { get; }

    /// <summary>The value of each fixed coefficient, and NaN for the others.</summary>
    public double[] FixedValues { get; }

    /// <summary>The places of the estimated coefficients.</summary>
    public int[] Free { get; }

    public int[] FreeLinear { get; }

    /// <summary>The number of periods left after differencing.</summary>
    public int Length => Design.Length - Specification.Differences.Sum();

    public ArimaLikelihood Likelihood(bool conditional) => new(Specification, Design.Response, Columns) { Divided = Rationals.Length == 0 ? null : Divided, IsConditional = conditional };

    /// <summary>The columns, with those of rational terms divided by the point's denominators.</summary>
    public double[][] Divided(double[] point) =>
        Specification.LinearColumns(Design.Time, RationalFilter.Apply(RationalLag.Starts(Rationals, point), Design.Time, Design.Regressors).Regressors);

    /// <summary>The point with the given ARMA coefficients and first coefficient of each denominator, zeros elsewhere, and the fixed values over all.</summary>
    public double[] Point(ReadOnlySpan<double> arma, double decay = 0)
    {
        var point = new double[Names.Length + 1];
        arma.CopyTo(point);
        Array.ForEach(Rationals, lag => point[lag.Denominator.Offset] = decay);
        return [.. point.Select((value, i) => i < Names.Length && !double.IsNaN(FixedValues[i]) ? FixedValues[i] : value)];
    }

    /// <summary>Puts the least squares regression coefficients and residual variance in the point, and returns that regression.</summary>
    public ArimaProblem Regress(double[] point)
    {
        double[][] columns = Divided(point);
        double[] response = [.. Design.Response];
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.AddScaled(response, columns[j], FreeLinear.Contains(Structure.Count + j) ? 0 : -point[Structure.Count + j]);
        }

        var problem = new ArimaProblem(response, Array.ConvertAll(FreeLinear, i => columns[i - Structure.Count]), Specification.Differences);
        Put(point, problem.Coefficients([]), problem.Scale * problem.Scale);
        return problem;
    }

    /// <summary>The point moved to the highest exact likelihood at its own denominators; null where the regression there is singular or exact.</summary>
    public double[]? ExactMaximum(double[] start, CancellationToken cancellation)
    {
        double[] point = [.. start], held = FixedValues[..Structure.Count];
        if (Regress(point) is not { IsExact: false, Collinear.Count: 0 } problem)
        {
            return null;
        }

        var optimizer = new ArmaOptimizer(problem, Structure, cancellation);
        var estimate = ArimaEstimate.At(problem, Structure, optimizer.Likelihood, held.All(double.IsNaN) ? optimizer.Maximize(Structure) : optimizer.Maximize(Structure, held));
        estimate.Arma.CopyTo(point, 0);
        Put(point, estimate.Linear, estimate.Variance);
        return point;
    }

    /// <summary>Refuses a sample that is too short or that nothing can be estimated from. A conditional method spends <paramref name="spent"/> values on its start.</summary>
    public void RequireEstimable(string method, int spent)
    {
        ExactMaximumLikelihood.RequireObservations(Design, Specification, Free.Length + 1 + spent);
        if (Array.Find(Design.Regressors, column => column is { IsLaggedResponse: true, DenominatorOrder: > 0 }) is { } own)
        {
            throw new InputException($"{Wording.Quote(own.Term.Text)} is a rational lag of the response itself, which MA terms already give. Use lag() for the response.");
        }

        double[] point = Point([], decay: 0.3);
        if (Array.Find(Rationals, lag => lag.Denominator.Order == FixedValues[lag.Denominator.Range].Count(double.IsFinite) && ArmaStructure.LargestPartial(lag.Denominator, point) >= 1) is { } unstable)
        {
            throw new InputException($"The fixed denominator of {Wording.Quote(unstable.Term)} must have its roots outside the unit circle.");
        }

        ArimaProblem problem = Regress(point);
        ExactMaximumLikelihood.RequireRank(Design, problem, Array.ConvertAll(FreeLinear, i => Names[i]));
        if (problem.IsExact)
        {
            throw new InputException($"Nothing varies once the differences and fixed terms are taken out, so {method} has nothing to estimate. The method ml gives the obvious forecast.");
        }
    }

    /// <summary>The fit, with the warnings that any estimator's result may deserve added to its own.</summary>
    public ArimaFit Result(FitSummary summary, Estimation estimation, ArimaLikelihood filter, double variance)
    {
        double[] point = estimation.Values;
        (List<Warning> warnings, string?[] caveats) = ArimaRoots.Examine(Structure, point, Names.Length);
        foreach (RationalLag lag in Rationals.Where(lag => ArimaRoots.Of(lag.Denominator, point) is [{ Magnitude: > ArimaRoots.Boundary }, ..]))
        {
            warnings.Add(new(WarningCode.Boundary, $"The denominator of {Wording.Quote(lag.Term)} has a root on or near the unit circle, so its effect hardly dies down and its long run is unreliable. Try the series in differences."));
            caveats.AsSpan(lag.Denominator.Range).Fill("at the boundary");
        }

        if (Structure.Factors.Any(factor => factor.IsAr && ArmaStructure.LargestPartial(factor, point) >= 1))
        {
            warnings.Add(new(WarningCode.Nonstationary, "The fitted AR part is not stationary, so const is no mean, and forecasts do not settle. Difference the series."));
        }

        if (!summary.Converged)
        {
            warnings.Add(new(WarningCode.NotConverged, "The search stopped before it reached an optimum. Try a smaller model."));
        }

        // In simulations these two cover an MA coefficient under 90% of the time at 50 observations.
        bool rough = Structure.MaDegree > 0 && summary.Method is "uls" or "one-step";
        if (summary.Observations < Math.Max(5 * (Free.Length + 1), rough ? 80 : 0))
        {
            warnings.Add(new(WarningCode.SmallSample, Invariant($"With {summary.Observations} observations for {Free.Length + 1} parameters, standard errors and intervals are too narrow.")));
        }

        warnings.AddRange(ExactMaximumLikelihood.LostRows(Design) is { } lost ? [lost] : []);
        summary = summary with { ParameterCount = Free.Length + 1, Warnings = [.. summary.Warnings, .. warnings] };
        estimation = estimation with { Fixed = Array.ConvertAll(FixedValues, double.IsFinite), Caveats = caveats };
        return new ArimaFit(summary, estimation, model?.Covariance, Design, Specification, filter) { InnovationVariance = variance };
    }

    public FitSummary Summary(ArimaMethod method, int observations, bool converged = true) =>
        new(Specification.Name, method.Spelling(), observations, converged, () => ExactMaximumLikelihood.DescribeSample(Design.Time));

    /// <summary>A matrix over some places of a point, with zeros in the other rows and columns.</summary>
    public double[,] Spread(double[,] matrix, int[] places) => Matrices.Sandwich(Placing(places), matrix);

    /// <summary>The matrix that puts a short vector's entries in those places of a point.</summary>
    public double[,] Placing(int[] places) => Matrices.Create(Names.Length + 1, places.Length, (i, j) => places[j] == i ? 1 : 0);

    private void Put(double[] point, double[] linear, double variance)
    {
        for (int j = 0; j < linear.Length; j++)
        {
            point[FreeLinear[j]] = linear[j];
        }

        point[^1] = variance;
    }
}
