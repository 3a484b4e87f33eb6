using Backshift.Data;
using Backshift.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Panel;

/// <summary>An artificial panel as a list of rows, and the textbook's dense algebra on it.</summary>
internal sealed record DensePanel((int Unit, int Time, double X, double Y)[] Rows)
{
    /// <summary>y = 1 + 2 x + c + u with AR(1) errors, leaving out each row with the probability <paramref name="holes"/>.</summary>
    public static DensePanel Draw(int units, int periods, double rho, int seed, double holes = 0)
    {
        var random = new SeededRandom(seed);
        List<(int, int, double, double)> rows = [];
        for (int unit = 0; unit < units; unit++)
        {
            double effect = random.Normal(), error = random.Normal() / Math.Sqrt(1 - (rho * rho));
            for (int time = 1; time <= periods; time++)
            {
                double x = random.Normal();
                error = (rho * error) + random.Normal();
                rows.AddRange(random.Uniform() < holes ? [] : [(unit, time, x, 1 + (2 * x) + effect + error)]);
            }
        }

        return new([.. rows]);
    }

    public Vector<double> Y => Vector<double>.Build.DenseOfEnumerable(Rows.Select(row => row.Y));

    public Matrix<double> ConstantAndX => Matrix<double>.Build.Dense(Rows.Length, 2, (i, j) => j == 0 ? 1 : Rows[i].X);

    public Matrix<double> XAndDummies => Matrix<double>.Build.Dense(Rows.Length, Rows.Max(row => row.Unit) + 2, (i, j) => j == 0 ? Rows[i].X : Rows[i].Unit == j - 1 ? 1 : 0);

    public Table Table(double scaleX = 1, double scaleY = 1, double shift = 0) => Backshift.Data.Table.FromPanel(
        [.. Rows.Select(row => Invariant($"u{row.Unit}"))], [.. Rows.Select(row => row.Time)],
        ("x", [.. Rows.Select(row => row.X * scaleX)]), ("y", [.. Rows.Select(row => (row.Y * scaleY) + shift)]), ("z", [.. Rows.Select(row => 0.1 * row.Unit)]));

    /// <summary>The matrix whose entries within a unit are a function of the distance in time, and zero between units.</summary>
    public Matrix<double> ByDistance(Func<int, double> entry) =>
        Matrix<double>.Build.Dense(Rows.Length, Rows.Length, (i, j) => Rows[i].Unit == Rows[j].Unit ? entry(Math.Abs(Rows[i].Time - Rows[j].Time)) : 0);

    /// <summary>GLS, with the standard errors of the whitened regression.</summary>
    public (Vector<double> Estimates, Vector<double> Errors, double SumOfSquares) Gls(Matrix<double> x, Matrix<double> covariance)
    {
        Matrix<double> weight = covariance.Inverse(), bread = (x.Transpose() * weight * x).Inverse();
        Vector<double> estimates = bread * (x.Transpose() * (weight * Y)), residuals = Y - (x * estimates);
        double squares = residuals * (weight * residuals);
        return (estimates, (bread.Diagonal() * squares / (x.RowCount - x.ColumnCount)).PointwiseSqrt(), squares);
    }
}
