using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// Hansen's (1994) skewed t: b z + a is a unit t whose left half is stretched by 1 - skew and whose right half by 1 + skew.
/// The constants a and b restore mean zero and variance one.
/// </summary>
internal readonly struct SkewedStudentDensity : IDensity
{
    private readonly StudentDensity student;
    private readonly double nu, skew, a, b, logB, aByNu, aBySkew, bByNu, bBySkew;

    public SkewedStudentDensity(double nu, double skew)
    {
        (this.nu, this.skew, student) = (nu, skew, new StudentDensity(nu));
        aBySkew = 4 * Math.Exp(student.LogConstant) * (nu - 2) / (nu - 1);
        a = skew * aBySkew;
        aByNu = a * (student.LogConstantSlope + (1 / (nu - 2)) - (1 / (nu - 1)));
        b = Math.Sqrt(1 + (3 * skew * skew) - (a * a));
        (logB, bByNu, bBySkew) = (Math.Log(b), -a * aByNu / b, ((3 * skew) - (a * aBySkew)) / b);
    }

    public static ShapeParameter Skew { get; } = new("skew", -0.99, 0.99, 0);

    public double Mode => -a / b;

    public double Kurtosis
    {
        get
        {
            double square = skew * skew, second = 1 + (3 * square), third = 4 * a * (1 + square) * (nu - 2) / (nu - 3);
            double fourth = student.Kurtosis * (1 + (10 * square) + (5 * square * square));
            return nu > 4 ? (fourth - (4 * a * third) + (6 * a * a * second) - (3 * Math.Pow(a, 4))) / Math.Pow(b, 4) : double.PositiveInfinity;
        }
    }

    public bool HasThinTails => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DensityTerm Log(double shock, double precision)
    {
        double scale = Math.Sqrt(precision), z = shock * scale, centered = (b * z) + a;
        double side = Math.CopySign(1, centered), shrink = 1 / (1 + (side * skew)), w = centered * shrink;
        DensityTerm t = student.Log(w, 1);
        double slope = t.ByShock * shrink;
        return new(logB + t.Value, slope * b * scale, (bByNu / b) + t.ByFirst + (slope * ((bByNu * z) + aByNu)), (bBySkew / b) + (slope * ((bBySkew * z) + aBySkew - (side * w))));
    }

    public double Quantile(double probability) => probability < (1 - skew) / 2
        ? (((1 - skew) * student.Quantile(probability / (1 - skew))) - a) / b
        : ((-(1 + skew) * student.Quantile((1 - probability) / (1 + skew))) - a) / b;

    public double Draw(SeededRandom random) => ((Math.Abs(student.Draw(random)) * (random.Uniform() < (1 - skew) / 2 ? skew - 1 : skew + 1)) - a) / b;
}
