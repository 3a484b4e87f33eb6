namespace Backshift;

/// <summary>Settings as the library's messages name them, each carrying its <see cref="Advice"/>.</summary>
internal static class SettingNames
{
    /// <summary>The setting with no value, under the name of the member that sets it.</summary>
    public static Message Named(this Setting setting) => setting.Worded(LibraryName(setting));

    /// <summary>The setting at a member of an enumeration, which names it well enough: CovarianceKind.Hac.</summary>
    public static Message With<TEnum>(this Setting setting, TEnum value)
        where TEnum : struct, Enum => setting.Worded($"{typeof(TEnum).Name}.{value}", Wording.Kebab(value));

    /// <summary>The setting at a value that the library and an application spell alike, such as a number.</summary>
    public static Message With(this Setting setting, string value) =>
        setting.Worded($"{LibraryName(setting)} = {value}", value);

    /// <summary>The setting, perhaps at a value, in words that suit one message.</summary>
    public static Message Worded(this Setting setting, string words, string? value = null) =>
        new(words, [new Mention(new Advice(setting, value), Start: 0, words.Length)]);

    private static string LibraryName(Setting setting) =>
        setting switch
        {
            Setting.TimeColumn => "ReadOptions.TimeColumn",
            Setting.TimeFormat => "ReadOptions.TimeFormat",
            Setting.MissingMarks => "ReadOptions.MissingMarks",
            Setting.IdColumn => "ReadOptions.IdColumn",
            Setting.Wide => "ReadOptions.Wide",
            Setting.Ungrouped => "ReadOptions.Ungrouped",
            Setting.Sheet => "ReadOptions.Sheet",
            Setting.HeaderRow => "ReadOptions.HeaderRow",
            Setting.Rows => "ReadOptions.Rows",
            Setting.Where => "ReadOptions.Where",
            Setting.Separator => "ReadOptions.Separator",
            Setting.Encoding => "ReadOptions.Encoding",
            Setting.DecimalMark => "ReadOptions.DecimalMark",
            Setting.TimeZone => "ReadOptions.TimeZone",
            Setting.DateOrder => "ReadOptions.DateOrder",
            Setting.EmptyRows => "ReadOptions.EmptyRowsAreMissing",
            Setting.Aggregation => "an Aggregation",
            Setting.PartialPeriods => "Aggregation.Partial",
            Setting.Period => "Table.WithPeriod",
            Setting.SampleStart => "Table.Between",
            Setting.SampleEnd => "Table.Between",
            Setting.Future => "ForecastOptions.Future",
            Setting.ParameterUncertainty => "ForecastOptions.ParameterUncertainty",
            Setting.Save => "SavedModel.Save",
            Setting.Covariance => "a Covariance",
            Setting.Fixed => "the model's Fixed",
            Setting.Test => "Fit.Test",
            Setting.Method => "the model's Method",
            Setting.Criterion => "the model's Criterion",
            Setting.Candidates => "the fit's Search",
            Setting.Order => "an ArimaModel's orders",
            Setting.Drift => "the model's Drift",
            Setting.Differences => "the model's Differences",
            Setting.Errors => "the model's Errors",
            Setting.Rho => "the model's Rho",
            Setting.TwoStep => "the model's TwoStep",
            Setting.Effects => "the model's Effects",
            Setting.Unit => "PanelFit.ForUnit",
            Setting.Weights => "the model's Weights",
            Setting.Cluster => "Covariance.ClusteredBy",
            Setting.TimeEffects => "the model's TimeEffects",
            Setting.MeanOrder => "the model's Ar and Ma",
            Setting.ArchOrder => "the model's Arch",
            Setting.GarchOrder => "the model's Garch",
            Setting.Variance => "the model's Variance",
            Setting.Distribution => "the model's Distribution",
            Setting.PastLength => "ProcessOptions.Past",
            Setting.PastValues => "ProcessOptions.Given",
            Setting.Bounds => "Forecaster.LowerBound and UpperBound",
            Setting.Subtotals => "Batch.ForecastWithSubtotals",
            Setting.Total => "SubtotalOptions.IncludeTotal",
            Setting.Lags => "the model's Lags",
            Setting.MaxLags => "the model's MaxLags",
            Setting.Rank => "the model's Rank",
            Setting.Response => "Backtest.Response",
            _ => throw new ArgumentOutOfRangeException(nameof(setting)),
        };
}
