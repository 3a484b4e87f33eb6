using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.InferenceLayer;

public sealed class DerivedEstimatesTests
{
    private static readonly NormalRegression Fit = NormalRegression.Draw();

    [Fact]
    public void The_delta_method_differentiates_exactly()
    {
        static double Function(double a, double b, double c) =>
            (-Math.Exp(a) / Math.Sqrt(b)) + (Math.Pow(b, c) * Math.Log(Math.Abs(a - 7)));
        static double At(double[] point) => Function(point[0], point[1], point[2]);
        double[] estimates = Fit.Estimation.Values[..3];
        double[] gradient = Derivatives.Gradient(At, estimates, [1e-5, 1e-5, 1e-5]);

        Coefficient derived = Fit.Derive("-exp(a)/sqrt(b) + b^log(c) * log(abs(a - 7))")[0];

        Expect.Close(At(estimates), derived.Estimate, 1e-14);
        Expect.Close(Math.Sqrt(Matrices.Quadratic(Fit.Coefficients.Matrix, gradient)), derived.StandardError, 1e-8);
    }

    [Fact]
    public void A_function_with_no_value_is_returned_with_a_warning()
    {
        DerivedEstimates derived = Fit.Derive("sqrt(-b)");

        Assert.Equal(WarningCode.Undefined, Assert.Single(derived.Warnings).Code);
    }
}
