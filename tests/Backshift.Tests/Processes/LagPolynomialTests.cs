using Backshift.Processes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Processes;

public class LagPolynomialTests
{
    [Fact]
    public void Polynomials_multiply_invert_and_share_factors_even_at_long_periods()
    {
        LagPolynomial yearly = LagPolynomial.Ar([0.6], period: 365);
        LagPolynomial left = yearly * LagPolynomial.Ar([0.5]);
        LagPolynomial right = LagPolynomial.Ma([0.2]) * yearly;

        Assert.Equal("1 - 0.5 L - 0.6 L^365 + 0.3 L^366", left.ToString());
        Expect.Close(yearly.Coefficients, left.CommonFactor(right).Coefficients, 1e-10, 1e-10);
        Assert.Equal(
            "(1 - 0.5 L) y = (1 + 0.2 L) e",
            new ArmaProcess { Ar = left, Ma = right }
                .Reduce()
                .ToString()
        );
        Assert.Equal([1, 0.5, 0.25], left.Inverse(3));
    }

    [Fact]
    public void The_Dickey_Fuller_form_sums_the_later_coefficients()
    {
        (double level, double[] differences) = LagPolynomial.Ar([0.5, 0.2, 0.1]).DickeyFullerForm();
        Expect.Close(-0.2, level, 1e-12);
        Expect.Close([-0.3, -0.1], differences, 1e-12);
    }
}
