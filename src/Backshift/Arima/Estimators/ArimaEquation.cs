using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// A model together with its data, as every estimator sees it. A point is all of its parameters, in this order: the
/// ARMA coefficients, the linear ones, the denominators of rational terms, and the innovation variance.
/// </summary>
internal sealed class ArimaEquation
{
    private readonly ParametricModel? model;

    /// <summary>Stops the estimation. Nothing that the fit does later looks at it.</summary>
    private readonly CancellationToken cancellation;

    /// <summary>Takes the fixed coefficients and the kind of covariance from any <paramref name="model"/>.</summary>
    public ArimaEquation(
        Design design,
        ArimaSpecification specification,
        ParametricModel? model,
        CancellationToken cancellation = default
    )
    {
        this.cancellation = cancellation;
        Design = design;
        Specification = specification;
        this.model = model;
        Rationals = RationalLag.Of(specification, design.Regressors);
        Columns = specification.LinearColumns(design.Time, design.Regressors);

        List<string> names = [.. Structure.Names(), .. specification.LinearNames(design.Regressors)];
        foreach (RationalLag lag in Rationals)
        {
            names.AddRange(lag.Names);
        }

        Names = [.. names];
        FixedValues = model?.FixedValues(Names) ?? Vectors.Filled(Names.Length, double.NaN);
        Free = FreePlaces(0, Names.Length);
        FreeArma = FreePlaces(0, Structure.Count);
        FreeLinear = FreePlaces(Structure.Count, Structure.Count + Columns.Length);
    }

    public Design Design { get; }

    public ArimaSpecification Specification { get; }

    public ArmaStructure Structure => Specification.Structure;

    public RationalLag[] Rationals { get; }

    /// <summary>The constant, the drift and the regressors in levels, before any division by a denominator.</summary>
    public double[][] Columns { get; }

    /// <summary>The name of each coefficient, which is every parameter but the variance.</summary>
    public string[] Names { get; }

    /// <summary>The value of each fixed coefficient, and NaN for the others.</summary>
    public double[] FixedValues { get; }

    /// <summary>Whether each coefficient is fixed.</summary>
    public bool[] IsFixed => Array.ConvertAll(FixedValues, double.IsFinite);

    /// <summary>The places of the estimated coefficients.</summary>
    public int[] Free { get; }

    /// <summary>The places of the estimated ARMA coefficients.</summary>
    public int[] FreeArma { get; }

    /// <summary>The places of the estimated linear coefficients.</summary>
    public int[] FreeLinear { get; }

    /// <summary>The number of estimated parameters, the variance included.</summary>
    public int ParameterCount => Free.Length + 1;

    /// <summary>The number of periods left after differencing.</summary>
    public int Length => Design.Length - Specification.PeriodsLost;

    /// <summary>The number of a factor's coefficients that are fixed.</summary>
    public int FixedCount(ArmaFactor factor) => Vectors.CountObserved(FixedValues.AsSpan(factor.Range));

    /// <summary>The values, differenced as the model says.</summary>
    public double[] Difference(double[] values) => ArimaDynamics.Difference(values, Specification.Differences);

    public ArimaLikelihood Likelihood(bool conditional) =>
        new(Specification, Design.Response, Columns)
        {
            ColumnsAt = Rationals.Length == 0 ? null : ColumnsAt,
            IsConditional = conditional,
        };

    /// <summary>The columns, with those of rational terms divided by the point's denominators.</summary>
    public double[][] ColumnsAt(double[] point)
    {
        if (Rationals.Length == 0)
        {
            return Columns;
        }

        RationalFilter[] filters = RationalLag.Starts(Rationals, point);
        Regressor[] divided = RationalFilter.Apply(filters, Design.Time, Design.Regressors).Regressors;
        return Specification.LinearColumns(Design.Time, divided);
    }

    /// <summary>A point at which fixed coefficients have their values, and whatever is not given is zero.</summary>
    /// <param name="arma">The ARMA coefficients, or none.</param>
    /// <param name="decay">The first coefficient of each denominator.</param>
    public double[] NewPoint(ReadOnlySpan<double> arma = default, double decay = 0)
    {
        var point = new double[Names.Length + 1];
        arma.CopyTo(point);
        foreach (RationalLag lag in Rationals)
        {
            point[lag.Denominator.Offset] = decay;
        }

        for (int i = 0; i < FixedValues.Length; i++)
        {
            if (!double.IsNaN(FixedValues[i]))
            {
                point[i] = FixedValues[i];
            }
        }

        return point;
    }

    /// <summary>The regression at a point's denominators, with fixed linear terms moved to the left side.</summary>
    public ArimaProblem ProblemAt(double[] point)
    {
        double[][] columns = ColumnsAt(point);
        double[] response = FreeLinear.Length < columns.Length ? [.. Design.Response] : Design.Response;
        List<double[]> estimated = [];
        for (int j = 0; j < columns.Length; j++)
        {
            double fixedValue = FixedValues[Structure.Count + j];
            if (double.IsNaN(fixedValue))
            {
                estimated.Add(columns[j]);
            }
            else
            {
                Vectors.AddScaled(response, columns[j], -fixedValue);
            }
        }

        return new ArimaProblem(response, [.. estimated], Specification.Differences, cancellation);
    }

    /// <summary>Gives a point the least squares linear coefficients and residual variance.</summary>
    public void SetLeastSquares(double[] point)
    {
        ArimaProblem problem = ProblemAt(point);
        SetRegression(point, problem.Coefficients([]), problem.Scale * problem.Scale);
    }

    /// <summary>Gives a point its free linear coefficients, and its variance.</summary>
    public void SetRegression(double[] point, double[] linear, double variance)
    {
        for (int j = 0; j < linear.Length; j++)
        {
            point[FreeLinear[j]] = linear[j];
        }

        point[^1] = variance;
    }

    /// <summary>A matrix over some places of a point, as one over all of them with zeros in the rest.</summary>
    public double[,] Embed(double[,] matrix, int[] places)
    {
        var embedded = new double[Names.Length + 1, Names.Length + 1];
        for (int i = 0; i < places.Length; i++)
        {
            for (int j = 0; j < places.Length; j++)
            {
                embedded[places[i], places[j]] = matrix[i, j];
            }
        }

        return embedded;
    }

    /// <summary>What every estimator's summary has in common.</summary>
    public FitSummary Summary(ArimaMethod method, int observations, bool converged) =>
        new(Specification.Name, method.ToEstimationMethod(), observations, converged, DescribeSample)
        {
            ParameterCount = ParameterCount,
        };

    /// <summary>The fit, whose estimation is told which coefficients were fixed and which have caveats.</summary>
    /// <param name="summary">The summary, with the estimator's own warnings.</param>
    /// <param name="estimation">The estimates and their covariance.</param>
    /// <param name="findings">The further warnings, and the caveats.</param>
    /// <param name="likelihood">What filters the sample.</param>
    /// <param name="variance">The innovation variance to report.</param>
    public ArimaFit ToFit(
        FitSummary summary,
        Estimation estimation,
        ArimaFindings findings,
        ArimaLikelihood likelihood,
        double variance
    )
    {
        summary = summary with { Warnings = [.. summary.Warnings, .. findings.Warnings] };
        estimation = estimation with { Fixed = IsFixed, Caveats = findings.Caveats };
        return new ArimaFit(summary, estimation, model?.Covariance, Design, Specification, likelihood, cancellation)
        {
            InnovationVariance = variance,
        };
    }

    private string DescribeSample()
    {
        TimeIndex time = Design.Time;
        return time.Period > 1 ? $"{time}, period {Wording.Integer(time.Period)}" : time.ToString();
    }

    private int[] FreePlaces(int start, int end)
    {
        List<int> places = [];
        for (int i = start; i < end; i++)
        {
            if (double.IsNaN(FixedValues[i]))
            {
                places.Add(i);
            }
        }

        return [.. places];
    }
}
