using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The stages of an automatic forecast, in the order in which they are taken out of the history.</summary>
internal sealed class Pipeline(Stage[] stages)
{
    public static Pipeline Empty { get; } = new([]);

    /// <summary>What the stages found, in plain sentences.</summary>
    public IEnumerable<string> Sentences() => stages.SelectMany(stage => stage.Sentences());

    /// <summary>The stages of a saved mixture. One of format version 1 has none.</summary>
    public static Pipeline Load(DocumentNode mixture, FormulaState state) =>
        mixture.Has("stages") ? new([.. mixture.Children("stages").Select(saved => LoadStage(saved, state))]) : Empty;

    public IEnumerable<DocumentNode> Save() => stages.Select(SaveStage);

    /// <summary>The stage of a kind, if there is one.</summary>
    public T? Find<T>()
        where T : Stage => stages.OfType<T>().FirstOrDefault();

    /// <summary>The same stages and one more.</summary>
    public Pipeline Then(Stage stage) => new([.. stages, stage]);

    /// <summary>Passes the rows that follow the origin through each stage in turn.</summary>
    public (Pipeline Next, Design Rows) Append(Design rows, CancellationToken cancellation)
    {
        var moved = new Stage[stages.Length];
        for (int i = 0; i < stages.Length; i++)
        {
            (moved[i], rows) = stages[i].Append(rows, cancellation);
        }

        return (new Pipeline(moved), rows);
    }

    /// <summary>Puts each stage back into one period's mixture, the last first.</summary>
    public void PutBack(List<MixturePart> parts, TimeIndex time, int period)
    {
        for (int i = stages.Length - 1; i >= 0; i--)
        {
            stages[i].PutBack(parts, time, period);
        }
    }

    /// <summary>What the stages do to a whole path, the last first.</summary>
    public IEnumerable<PathDisturbance> Disturbances(TimeIndex time, double[] centers) =>
        Enumerable.Reverse(stages).Select(stage => stage.Disturbance(time, centers)).OfType<PathDisturbance>();

    private static Stage LoadStage(DocumentNode saved, FormulaState state) =>
        saved.Text("kind") switch
        {
            BoundsStage.SavedKind => BoundsStage.Load(saved),
            RisingTotalStage.SavedKind => RisingTotalStage.Load(saved),
            ClosedStage.SavedKind => ClosedStage.Load(saved, state),
            SpanStage.SavedKind => SpanStage.Load(saved, state.Regressors().Length),
            CalendarStage.SavedKind => CalendarStage.Load(saved, state),
            OutlierStage.SavedKind => OutlierStage.Load(saved, state),
            RampStage.SavedKind => RampStage.Load(saved),
            LoneSaleStage.SavedKind => LoneSaleStage.Load(saved),
            _ => throw DocumentNode.Damaged("kind"),
        };

    private static DocumentNode SaveStage(Stage stage)
    {
        var saved = new DocumentNode { { "kind", stage.Kind } };
        stage.Save(saved);
        return saved;
    }
}
