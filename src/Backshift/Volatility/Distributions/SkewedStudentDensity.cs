using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// Hansen's (1994) skewed t: b z + a is a unit t whose left half is stretched by 1 - skew and whose right half by
/// 1 + skew. The constants a and b restore mean zero and variance one.
/// </summary>
internal readonly struct SkewedStudentDensity : IDensity
{
    private readonly StudentDensity student;
    private readonly double nu;
    private readonly double skew;
    private readonly double a;
    private readonly double b;
    private readonly double logB;

    // The derivatives of a and b in the two parameters.
    private readonly double aByNu;
    private readonly double aBySkew;
    private readonly double bByNu;
    private readonly double bBySkew;

    public SkewedStudentDensity(double nu, double skew)
    {
        this.nu = nu;
        this.skew = skew;
        student = new StudentDensity(nu);
        aBySkew = 4 * Math.Exp(student.LogConstant) * (nu - 2) / (nu - 1);
        a = skew * aBySkew;
        aByNu = a * (student.LogConstantByNu + (1 / (nu - 2)) - (1 / (nu - 1)));
        b = Math.Sqrt(1 + (3 * skew * skew) - (a * a));
        logB = Math.Log(b);
        bByNu = -a * aByNu / b;
        bBySkew = ((3 * skew) - (a * aBySkew)) / b;
    }

    public static ShapeParameter Skew { get; } = new("skew", Least: -0.99, Most: 0.99, Start: 0);

    public double Mode => -a / b;

    public double Kurtosis
    {
        get
        {
            if (!(nu > 4))
            {
                return double.PositiveInfinity;
            }

            // The moments about zero of b z + a, whose mean is a.
            double square = skew * skew;
            double second = 1 + (3 * square);
            double third = 4 * a * (1 + square) * (nu - 2) / (nu - 3);
            double fourth = student.Kurtosis * (1 + (10 * square) + (5 * square * square));
            double aboutMean = fourth - (4 * a * third) + (6 * a * a * second) - (3 * Math.Pow(a, 4));
            return aboutMean / Math.Pow(b, 4);
        }
    }

    public bool HasThinTails => false;

    /// <summary>The probability of the half below the mode.</summary>
    private double LeftProbability => (1 - skew) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DensityTerm Log(double shock, double precision)
    {
        double scale = Math.Sqrt(precision);
        double z = shock * scale;
        double stretched = (b * z) + a;
        double side = Math.CopySign(1, stretched);
        double shrink = 1 / (1 + (side * skew));
        double unitT = stretched * shrink;
        DensityTerm t = student.Log(unitT, precision: 1);

        double byStretched = t.ByShock * shrink;
        double byNu = (bByNu / b) + t.ByFirst + (byStretched * ((bByNu * z) + aByNu));
        double bySkew = (bBySkew / b) + (byStretched * ((bBySkew * z) + aBySkew - (side * unitT)));
        return new(logB + t.Value, ByShock: byStretched * b * scale, byNu, bySkew);
    }

    public double Quantile(double probability)
    {
        double stretched =
            probability < LeftProbability
                ? (1 - skew) * student.Quantile(probability / (1 - skew))
                : -(1 + skew) * student.Quantile((1 - probability) / (1 + skew));
        return (stretched - a) / b;
    }

    public double Draw(SeededRandom random)
    {
        double size = Math.Abs(student.Draw(random));
        double stretch = random.Uniform() < LeftProbability ? skew - 1 : skew + 1;
        return ((size * stretch) - a) / b;
    }
}
