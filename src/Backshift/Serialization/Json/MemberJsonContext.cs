using System.Numerics;
using System.Text.Json;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Volatility;

namespace Backshift.Serialization;

/// <summary>Metadata for the plain values, lists and choices that members of converted types hold.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(bool))]
[JsonSerializable(typeof(char))]
[JsonSerializable(typeof(int))]
[JsonSerializable(typeof(long))]
[JsonSerializable(typeof(double))]
[JsonSerializable(typeof(string))]
[JsonSerializable(typeof(JsonElement))]
[JsonSerializable(typeof(Complex))]
[JsonSerializable(typeof(TimeSpan))]
[JsonSerializable(typeof(DateOnly))]
[JsonSerializable(typeof(DayOfWeek))]
[JsonSerializable(typeof(DateTime))]
[JsonSerializable(typeof(double[][]))]
[JsonSerializable(typeof(IReadOnlyDictionary<string, double>))]
[JsonSerializable(typeof(IReadOnlyList<double>))]
[JsonSerializable(typeof(IReadOnlyList<int>))]
[JsonSerializable(typeof(IReadOnlyList<string>))]
[JsonSerializable(typeof(IReadOnlyList<Holiday>))]
[JsonSerializable(typeof(IReadOnlyList<Innovations>))]
[JsonSerializable(typeof(IReadOnlyList<VarianceFamily>))]
[JsonSerializable(typeof(IReadOnlyList<Season>))]
[JsonSerializable(typeof(IReadOnlyList<SeriesTest>))]
[JsonSerializable(typeof(IReadOnlyList<UnitRootTest>))]
[JsonSerializable(typeof(IReadOnlyList<Formula>))]
[JsonSerializable(typeof(IReadOnlyList<Interval>))]
[JsonSerializable(typeof(SystemKind))]
[JsonSerializable(typeof(ArfimaMethod))]
[JsonSerializable(typeof(ArimaMethod))]
[JsonSerializable(typeof(BaselZone))]
[JsonSerializable(typeof(CalendarHandling))]
[JsonSerializable(typeof(CalendarUnit))]
[JsonSerializable(typeof(CovarianceKind))]
[JsonSerializable(typeof(DateOrder))]
[JsonSerializable(typeof(DeterministicTerms))]
[JsonSerializable(typeof(ForecastLoss))]
[JsonSerializable(typeof(ForecastMethod))]
[JsonSerializable(typeof(Frequency))]
[JsonSerializable(typeof(GarchMethod))]
[JsonSerializable(typeof(HacKernel))]
[JsonSerializable(typeof(UncertaintyMeasure))]
[JsonSerializable(typeof(InMean))]
[JsonSerializable(typeof(InformationCriterion))]
[JsonSerializable(typeof(Innovations))]
[JsonSerializable(typeof(MismatchKind))]
[JsonSerializable(typeof(OutlierHandling))]
[JsonSerializable(typeof(OutlierKind))]
[JsonSerializable(typeof(PanelEffects))]
[JsonSerializable(typeof(PanelRhoEstimator))]
[JsonSerializable(typeof(ParameterKind))]
[JsonSerializable(typeof(PartialPeriods))]
[JsonSerializable(typeof(Presample))]
[JsonSerializable(typeof(RegressionMethod))]
[JsonSerializable(typeof(RhoEstimator))]
[JsonSerializable(typeof(SeriesStatus))]
[JsonSerializable(typeof(Setting))]
[JsonSerializable(typeof(SignBiasTerm))]
[JsonSerializable(typeof(TrendBreak))]
[JsonSerializable(typeof(VarianceFamily))]
[JsonSerializable(typeof(VarianceMethod))]
[JsonSerializable(typeof(WarningCode))]
internal sealed partial class MemberJsonContext : JsonSerializerContext;
