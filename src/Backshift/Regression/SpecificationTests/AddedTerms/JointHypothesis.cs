using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The hypothesis that several coefficients are zero, tested by b' V^-1 b under a fit's own kind of covariance. Where
/// the estimator has degrees of freedom, the statistic is divided by the number of coefficients and referred to F.
/// </summary>
/// <param name="Name">The name that the result carries.</param>
/// <param name="Alternative">What a rejection finds.</param>
/// <param name="Settings">What is tested, in words; the covariance is named after it.</param>
internal sealed record JointHypothesis(string Name, string Alternative, string Settings)
{
    /// <summary>Residuals that keep less than this share of their squares are only rounding.</summary>
    private const double ExactShare = 1e-24;

    public Warning[] Warnings { get; init; } = [];

    public RobustForm Form { get; init; }

    /// <summary>Tests some of a fit's own coefficients.</summary>
    public TestResult Test(Fit fit, int[] places)
    {
        var covariance = new CovarianceResult(Matrices.Select(fit.Coefficients.Matrix, places), Choices: "")
        {
            DegreesOfFreedom = fit.CovarianceRank,
        };
        JointHypothesis qualified = this with { Warnings = [.. Warnings, .. CaveatWarnings(fit, places)] };
        double[] estimates = fit.Estimation.Values.At(places);
        return qualified.Judge(estimates, covariance, fit.Covariance, fit.DegreesOfFreedomOf(places));
    }

    /// <summary>Tests terms that are added to a fit, in one regression of its residuals.</summary>
    /// <param name="model">The fit.</param>
    /// <param name="regressors">Its regressors, followed by the added ones.</param>
    /// <param name="instruments">The instruments of them all; null for least squares.</param>
    /// <param name="cancellation">Stops the work.</param>
    public TestResult TestAdded(
        LinearizedFit model,
        OrthonormalBasis regressors,
        OrthonormalBasis? instruments,
        CancellationToken cancellation
    )
    {
        int degrees = model.Rows.Count - model.Absorbed - regressors.Count;
        if (degrees < 1)
        {
            return Undefined("its regression has no more observations than coefficients");
        }

        LastStage? stage = Regress(model.Residuals, regressors, instruments, cancellation);
        if (stage is null)
        {
            return Undefined("the instruments do not identify the terms that it adds");
        }

        (double[][] basis, double[] residuals) = stage;
        if (Vectors.Dot(residuals, residuals) <= ExactShare * Vectors.Dot(model.Residuals, model.Residuals))
        {
            return Undefined("the terms that it adds make the fit exact");
        }

        int own = model.Regressors.Count;
        RobustForm form = model.Fit.IsRobust ? Form : RobustForm.Wald;
        Estimation estimation = form switch
        {
            RobustForm.Wald => ToEstimation(model, basis, residuals, degrees),
            RobustForm.Score => ToEstimation(model, basis, model.Residuals, degrees) with
            {
                Leverages = _ => Leverages(basis[..own], residuals.Length),
            },
            _ => ToEstimation(model, basis[..own], model.Residuals, degrees),
        };
        if (CovarianceOrNull(estimation, model.Covariance, cancellation) is not { } whole)
        {
            return Undefined($"its regression has no {Wording.Kebab(model.Covariance.Kind)} covariance");
        }

        // The basis is triangular in the regressors, so its last coefficients are zero just when theirs are.
        double[] estimates = Projection.InnerProducts(basis[own..], model.Residuals);
        int[] last = [.. Enumerable.Range(estimation.Names.Length - estimates.Length, estimates.Length)];
        CovarianceResult ofAdded = whole with { Matrix = Matrices.Select(whole.Matrix!, last) };
        JointHypothesis named = form == RobustForm.Wald ? this : this with { Settings = Settings + ", score form" };
        return named.Judge(estimates, ofAdded, model.Covariance, whole.DegreesOfFreedom ?? degrees);
    }

    public TestResult Undefined(string reason) => TestResult.Undefined(Name, reason);

    /// <summary>Least squares, in two stages with instruments; null where they identify too little.</summary>
    private static LastStage? Regress(
        double[] response,
        OrthonormalBasis regressors,
        OrthonormalBasis? instruments,
        CancellationToken cancellation
    )
    {
        if (instruments is null)
        {
            return new(regressors.Columns, regressors.Remainder(response));
        }

        double[][] projected = Array.ConvertAll(regressors.Columns, x => Projection.Onto(instruments.Columns, x));
        LeastSquares secondStage = LeastSquares.Fit(projected, response, cancellation);
        if (secondStage.Rank < projected.Length)
        {
            return null;
        }

        double[] residuals = LinearCombination.Residuals(response, regressors.Columns, secondStage.Coefficients);
        return new(secondStage.Basis, residuals);
    }

    /// <summary>Least squares on orthonormal columns. It keeps the fit's own clusters.</summary>
    private static Estimation ToEstimation(LinearizedFit model, double[][] basis, double[] residuals, int degrees)
    {
        Estimation own = model.Fit.Estimation;
        string[] names = Array.ConvertAll(basis, _ => "");
        if (own.Names is [RegressionData.ConstantName, ..] && !own.IsFixed(0))
        {
            names[0] = RegressionData.ConstantName;
        }

        return own with
        {
            Names = names,
            Values = Projection.InnerProducts(basis, model.Residuals),
            Offered = [model.Covariance.Kind],
            Bread = Matrices.Identity(basis.Length),
            Dispersion = Vectors.Dot(residuals, residuals) / degrees,
            DegreesOfFreedom = degrees,
            Scores = () => basis.EachWeightedBy(residuals),
            Leverages = _ => Leverages(basis, residuals.Length),
            Rows = model.Rows,
            Fixed = null,
            Held = [],
        };
    }

    private static double[] Leverages(double[][] basis, int rows)
    {
        var leverages = new double[rows];
        foreach (double[] column in basis)
        {
            Vectors.AddProducts(leverages, column, column, factor: 1);
        }

        return leverages;
    }

    private static CovarianceResult? CovarianceOrNull(
        Estimation estimation,
        Covariance covariance,
        CancellationToken cancellation
    )
    {
        try
        {
            return Covariances.Compute(estimation, covariance, cancellation);
        }
        catch (InputException)
        {
            // The settings suited the fit, so the added terms are the cause, as by giving a row a leverage of 1.
            return null;
        }
    }

    private TestResult Judge(double[] estimates, CovarianceResult covariance, Covariance choice, double? degrees)
    {
        int count = estimates.Length;
        if (count > covariance.DegreesOfFreedom)
        {
            return Undefined("a robust covariance needs more clusters or periods than there are coefficients to test");
        }

        double[,]? weights = Matrices.Inverse(covariance.Matrix!);
        if (weights is null)
        {
            return Undefined("the coefficients to test have no covariance that can be inverted");
        }

        double wald = Matrices.Quadratic(weights, estimates);
        string settings = $"{Settings}, {Wording.Kebab(choice.Kind)} covariance";
        return degrees is null
            ? TestResult.ChiSquare(Name, wald, count, Alternative, settings + ", chi-square form", Warnings)
            : TestResult.F(Name, wald / count, count, (int)degrees.Value, Alternative, settings, Warnings);
    }

    private Warning[] CaveatWarnings(Fit fit, int[] places)
    {
        if (fit.FirstWithCaveat(places) is not { } doubtful)
        {
            return [];
        }

        string text = $"The {Name} test involves {doubtful.Name} ({doubtful.Caveat}), so it cannot be trusted.";
        return [new Warning(WarningCode.InvalidTest, text)];
    }

    /// <summary>The orthonormal regressors of a last stage, and the structural residuals.</summary>
    private sealed record LastStage(double[][] Basis, double[] Residuals);
}
