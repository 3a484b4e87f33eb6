using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// <c>fourier(K)</c> or <c>fourier(K,period)</c>: sin(2 pi k t / period) and cos(2 pi k t / period) for k from 1 to K.
/// The period is the data's shortest cycle unless it is given.
/// </summary>
internal sealed class FourierTerm() : MultiColumnTerm("fourier")
{
    public override IEnumerable<Regressor> Expand(Call call, TermExpansion expansion)
    {
        call.RequireArguments(least: 1, most: 2, "fourier(K) or fourier(K,period)");
        TimeIndex time = expansion.Time;
        double period = Period(call, time);
        int harmonics = call.Integer(0, least: 1, most: (int)Math.Min(period / 2, Limits.Regressors));
        for (int k = 1; k <= harmonics; k++)
        {
            double halfTurnsPerPeriod = 2 * k / period;
            double HalfTurns(int t) => halfTurnsPerPeriod * time.Grid.Ordinal(time.Start + t);

            // At half the period the sine is zero in every period.
            if (2 * k != period)
            {
                string sine = Invariant($"{call.Text}[sin{k}]");
                yield return expansion.DeterministicColumn(sine, call, t => double.SinPi(HalfTurns(t)));
            }

            string cosine = Invariant($"{call.Text}[cos{k}]");
            yield return expansion.DeterministicColumn(cosine, call, t => double.CosPi(HalfTurns(t)));
        }
    }

    private static double Period(Call call, TimeIndex time)
    {
        double period = call.Arguments.Length == 2 ? call.Number(1) : time.Cycles.FirstOrDefault();
        if (period < 2)
        {
            throw new InputException(
                $"{Wording.Quote(call.Text)} needs a period of at least 2. "
                    + Message.Of($"Write fourier(K,period), or give {Setting.Period}.")
            );
        }

        return period;
    }
}
