using Backshift.Arima;
using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>Carries shocks from the scale that was searched back to the response.</summary>
/// <param name="scale">The values that were searched.</param>
/// <param name="rows">Their rows.</param>
/// <param name="shocks">What is to be set aside.</param>
internal sealed class Cleaning(ResponseScale scale, Design rows, Shock[] shocks)
{
    /// <summary>The searched values less spikes and episodes, each at the level of its own time.</summary>
    private readonly double[] ordinary = Shock.Remove(scale.Values, shocks.Where(shock => !shock.IsShift));

    /// <summary>
    /// No shock to come is taken to be larger than the range of the data. Only a wild regressor makes one seem so.
    /// </summary>
    private readonly double range = rows.Response.Max() - rows.Response.Where(double.IsFinite).Min();

    public Finding Report(Shock shock)
    {
        if (!shock.IsShift)
        {
            Finding passing = Finding.Passing(OddValues(shock), scale.InLogs, rows.Transform);
            return scale.InLogs ? passing : passing with { Size = Math.Min(passing.Size, range) };
        }

        // The step may begin in a gap, and is first seen at the next value.
        int row = Array.FindIndex(ordinary, shock.First, value => !double.IsNaN(value));
        double level = Unscaled(ordinary[row]);
        OddValue first = OddValue.At(rows, row, level, Unscaled(ordinary[row] - shock.Size), scale.InLogs);
        return Finding.Shift(first, scale.InLogs, rows.Transform);
    }

    /// <summary>The observed values of a spike or an episode.</summary>
    public OddValue[] OddValues(Shock shock) =>
        [
            .. Enumerable
                .Range(shock.First, shock.Effects.Length)
                .Where(row => !double.IsNaN(ordinary[row]))
                .Select(row => OddValue.At(rows, row, rows.Response[row], Unscaled(ordinary[row]), scale.InLogs)),
        ];

    /// <summary>A response that ends with the searched rows, as the members are to see it.</summary>
    public double[] Clean(double[] response)
    {
        double[] cleaned = [.. response];
        int offset = response.Length - rows.Length;
        foreach (Shock shock in shocks.Where(shock => !shock.IsShift))
        {
            for (int row = shock.First; row <= shock.Last; row++)
            {
                cleaned[offset + row] = Unscaled(ordinary[row]);
            }
        }

        // In data that is never negative a zero is a closed day, and stays closed at any level.
        bool keepsZeros = !Array.Exists(response, value => value < 0);
        foreach (Shock shift in shocks.Where(shock => shock.IsShift))
        {
            LevelChange change = LevelChange.Of(shift.Size, scale.InLogs);
            for (int row = 0; row < offset + shift.First; row++)
            {
                cleaned[row] = keepsZeros && cleaned[row] == 0 ? 0 : change.Apply(cleaned[row]);
            }
        }

        return cleaned;
    }

    private double Unscaled(double value) => scale.InLogs ? Math.Exp(value) : value;
}
