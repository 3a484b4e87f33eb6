using Backshift.Data;
using Backshift.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Panel;

/// <summary>One observation of a <see cref="DensePanel"/>.</summary>
internal readonly record struct PanelRow(int Unit, int Time, double X, double Y);

/// <summary>An artificial panel as a list of rows, and the textbook's dense algebra on it.</summary>
internal sealed record DensePanel(PanelRow[] Rows)
{
    public Vector<double> Y => Vector<double>.Build.DenseOfEnumerable(Rows.Select(row => row.Y));

    public Matrix<double> ConstantAndX => Matrix<double>.Build.DenseOfRowArrays(Rows.Select(row => new[] { 1, row.X }));

    /// <summary>x, and then a dummy for each unit.</summary>
    public Matrix<double> XAndDummies
    {
        get
        {
            int units = Rows.Max(row => row.Unit) + 1;
            Matrix<double> matrix = Matrix<double>.Build.Dense(Rows.Length, 1 + units);
            for (int i = 0; i < Rows.Length; i++)
            {
                matrix[i, 0] = Rows[i].X;
                matrix[i, 1 + Rows[i].Unit] = 1;
            }

            return matrix;
        }
    }

    /// <summary>
    /// y = 1 + 2 x + c + u with AR(1) errors, leaving out each row with the probability <paramref name="missing"/>.
    /// </summary>
    public static DensePanel Draw(int units, int periods, double rho, int seed, double missing = 0)
    {
        var random = new SeededRandom(seed);
        List<PanelRow> rows = [];
        for (int unit = 0; unit < units; unit++)
        {
            double effect = random.Normal();
            double error = random.Normal() / Math.Sqrt(1 - (rho * rho));
            for (int time = 1; time <= periods; time++)
            {
                double x = random.Normal();
                error = (rho * error) + random.Normal();
                if (random.Uniform() >= missing)
                {
                    rows.Add(new PanelRow(unit, time, x, Y: 1 + (2 * x) + effect + error));
                }
            }
        }

        return new DensePanel([.. rows]);
    }

    /// <summary>The rows as a table, with a column z that does not vary within units.</summary>
    public Table Table(double xScale = 1, double yScale = 1, double yShift = 0)
    {
        string[] units = Array.ConvertAll(Rows, row => Invariant($"u{row.Unit}"));
        int[] times = Array.ConvertAll(Rows, row => row.Time);
        double[] x = Array.ConvertAll(Rows, row => row.X * xScale);
        double[] y = Array.ConvertAll(Rows, row => (row.Y * yScale) + yShift);
        double[] z = Array.ConvertAll(Rows, row => 0.1 * row.Unit);
        return Backshift.Data.Table.FromPanel(units, times, ("x", x), ("y", y), ("z", z));
    }

    /// <summary>
    /// The matrix whose entries within a unit are a function of the distance in time, and zero between units.
    /// </summary>
    public Matrix<double> ByDistance(Func<int, double> entry)
    {
        return Matrix<double>.Build.Dense(Rows.Length, Rows.Length, (i, j) => Between(Rows[i], Rows[j]));

        double Between(PanelRow a, PanelRow b) => a.Unit == b.Unit ? entry(Math.Abs(a.Time - b.Time)) : 0;
    }
}
