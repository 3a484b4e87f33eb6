using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>Words the library's advice as the tool's own options.</summary>
/// <remarks>
/// The library's text reaches a user in four forms, and each is reworded in one place: an error and a lone warning
/// here, a description in <see cref="Outcome.Describe"/>, and the status of a series in <see cref="BatchRun"/>.
/// </remarks>
internal static class AdviceWording
{
    /// <summary>An error's message in the tool's terms.</summary>
    public static string MessageOf(Exception error) =>
        error is BackshiftException known ? known.Reword(AsOption) : error.Message;

    /// <summary>A warning's message in the tool's terms.</summary>
    public static string MessageOf(Warning warning) => warning.Reword(AsOption).Message;

    /// <summary>The option as it would be typed, with its value where the advice has one.</summary>
    public static string AsOption(Advice advice)
    {
        string flag = Flag(advice.Setting);
        return advice.Value is null ? flag : $"{flag} {advice.Value}";
    }

    private static string Flag(Setting setting) =>
        setting switch
        {
            Setting.TimeColumn => "--time",
            Setting.TimeFormat => "--time-format",
            Setting.MissingMarks => "--missing",
            Setting.IdColumn => "--id",
            Setting.Wide => "--wide",
            Setting.Ungrouped => "--ungrouped",
            Setting.Sheet => "--sheet",
            Setting.HeaderRow => "--header",
            Setting.Rows => "--rows",
            Setting.Where => "--where",
            Setting.Separator => "--separator",
            Setting.Encoding => "--encoding",
            Setting.DecimalMark => "--decimal",
            Setting.TimeZone => "--time-zone",
            Setting.DateOrder => "--date-order",
            Setting.EmptyRows => "--empty-rows",
            Setting.Aggregation => "--aggregate",
            Setting.PartialPeriods => "--partial",
            Setting.Period => "--period",
            Setting.SampleStart => "--from",
            Setting.SampleEnd => "--to",
            Setting.Future => "--future",
            Setting.ParameterUncertainty => "--parameter-uncertainty",
            Setting.Save => "--save",
            Setting.Covariance => "--se",
            Setting.Fixed => "--fix",
            Setting.Test => "--test",
            Setting.Method => "--method",
            Setting.Criterion => "--criterion",
            Setting.Candidates => "--candidates",
            Setting.Order => "--order",
            Setting.Drift => "--drift",
            Setting.Differences => "--differences",
            Setting.Errors => "--errors",
            Setting.Rho => "--rho",
            Setting.TwoStep => "--two-step",
            Setting.Effects => "--effects",
            Setting.Unit => "--unit",
            Setting.Weights => "--weights",
            Setting.Cluster => "--cluster",
            Setting.TimeEffects => "--time-effects",
            Setting.MeanOrder => "--arma",
            Setting.ArchOrder => "--arch",
            Setting.GarchOrder => "--garch",
            Setting.Variance => "--variance",
            Setting.Distribution => "--distribution",
            Setting.PastLength => "--past",
            Setting.PastValues => "--given",
            Setting.Bounds => "--bounds",
            Setting.Subtotals => "--subtotals",
            Setting.Total => "--total",
            Setting.Lags => "--lags",
            Setting.MaxLags => "--max-lags",
            Setting.Rank => "--rank",
            Setting.Response => "--response",
            _ => throw new ArgumentOutOfRangeException(nameof(setting)),
        };
}
