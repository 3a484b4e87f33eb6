using System.Reflection;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Processes;
using Backshift.Seasonality;
using Backshift.StateSpace;

namespace Backshift.Tests.Serialization;

/// <summary>Sorts the public types by reflection, so that a new one is tested without being listed.</summary>
internal static class PublicTypes
{
    /// <summary>Types that do work or hold resources, and are not data.</summary>
    private static readonly Type[] Tools =
    [
        typeof(Shard),
        typeof(InitialState),
        typeof(BatchItem),
        typeof(ModelArchive),
        typeof(NamedTable),
        typeof(DataFile),
        typeof(RecordFile),
        typeof(ParquetRecordWriter),
    ];

    private static readonly Type[] OtherSettings =
    [
        typeof(Backtest),
        typeof(Batch),
        typeof(SeasonalAdjustment),
        typeof(Aggregation),
        typeof(Covariance),
        typeof(Backshift.Arima.Season),
        typeof(ArmaProcess),
        typeof(SystemParameter),
    ];

    /// <summary>Every concrete model, test, set of options, fit and result.</summary>
    public static Type[] Data { get; } =
    [.. typeof(Model).Assembly.ExportedTypes.Concat(typeof(ReadOptions).Assembly.ExportedTypes).Where(IsData)];

    /// <summary>Those that a user makes.</summary>
    public static Type[] Settings { get; } = Array.FindAll(Data, IsSetting);

    public static PropertyInfo[] Properties(Type type) =>
        Array.FindAll(type.GetProperties(BindingFlags.Public | BindingFlags.Instance), property =>
            property.GetIndexParameters().Length == 0
        );

    private static bool IsData(Type type) =>
        type is { IsAbstract: false, IsEnum: false, IsGenericTypeDefinition: false, IsNested: false }
        && type.Namespace != "Backshift.Serialization"
        && !type.IsAssignableTo(typeof(Exception))
        && !Tools.Contains(type);

    private static bool IsSetting(Type type) =>
        type.IsAssignableTo(typeof(Model))
        || type.IsAssignableTo(typeof(FitTest))
        || type.Name.EndsWith("Options", StringComparison.Ordinal)
        || OtherSettings.Contains(type);
}
