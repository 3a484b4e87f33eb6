using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// <c>pulse(T)</c>, <c>step(T)</c> and <c>ramp(T)</c>: the inputs of intervention analysis (Box and Tiao 1975). Each is
/// zero before T. A pulse is 1 in the periods that T covers, a step is 1 from the first of them on, and a ramp counts
/// 1, 2, 3 from it. They are made from the calendar, and so are known for any period.
/// </summary>
internal sealed class InterventionTerm : FormulaFunction
{
    private readonly Shape shape;

    private InterventionTerm(string name, Shape shape)
        : base(name)
    {
        this.shape = shape;
    }

    /// <summary>The value some periods after the first of those that T covers, of which there are so many.</summary>
    private delegate double Shape(long elapsed, long covered);

    public static InterventionTerm Pulse { get; } = new("pulse", (elapsed, covered) => elapsed < covered ? 1 : 0);

    public static InterventionTerm Step { get; } = new("step", (_, _) => 1);

    public static InterventionTerm Ramp { get; } = new("ramp", (elapsed, _) => elapsed + 1);

    /// <summary>The term at the time with the given label.</summary>
    public Call At(string label) => Call.Of(Name, new TimeLiteral(label));

    public override double[] Evaluate(Call call, Evaluator evaluator)
    {
        TimeIndex time = evaluator.Table.Time;
        (long first, long end) = Positions(call, time.Grid);
        long elapsedAtStart = time.Start - evaluator.CalendarLag - first;
        return evaluator.ByPeriod(period =>
        {
            long elapsed = elapsedAtStart + period;
            return elapsed < 0 ? 0 : shape(elapsed, end - first);
        });
    }

    public override LagForm Form(Call call, LagFormReader reader) =>
        LagForm.Of(new LagBase(call.Canonical, call, Shift: 0, Reads: []));

    /// <summary>The positions on a calendar, from First up to End, of the periods that a call's time covers.</summary>
    public static (long First, long End) Positions(Call call, TimeGrid grid)
    {
        try
        {
            return ((TimeLiteral)call.Arguments[0]).PositionsOn(grid);
        }
        catch (InputException error)
        {
            throw new InputException(Message.Of($"In {Wording.Quote(call.Text)}, {error.Explanation}"), error);
        }
    }
}
