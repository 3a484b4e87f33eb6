using System.ComponentModel;
using System.Globalization;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Serialization;

/// <summary>
/// Reads the settings that one piece of text can stand for: a formula, a covariance by its kind, and a sum by its
/// period. The configuration binder passes over text that no type converter reads.
/// </summary>
internal sealed class TextSettingConverter(Type type) : TypeConverter
{
    public static bool Reads(Type type) =>
        type == typeof(Formula) || type == typeof(Covariance) || type == typeof(Aggregation);

    /// <summary>Null for an empty text, which is how configuration gives null.</summary>
    /// <exception cref="InputException">The text is no such setting.</exception>
    public static object? Parse(Type type, string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        if (type == typeof(Formula))
        {
            return Formula.Parse(text);
        }

        return type == typeof(Covariance)
            ? new Covariance(Choose<CovarianceKind>("covariance", text))
            : Aggregation.Sum(Choose<CalendarUnit>("period", text));
    }

    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) =>
        sourceType == typeof(string);

    /// <summary>Only a formula's text says all of it, and a serializer that could would write the text alone.</summary>
    public override bool CanConvertTo(ITypeDescriptorContext? context, Type? destinationType) =>
        type == typeof(Formula) && destinationType == typeof(string);

    public override object? ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
        value is string text ? Parse(type, text) : base.ConvertFrom(context, culture, value);

    private static T Choose<T>(string kind, string text)
        where T : struct, Enum =>
        (T?)ValueReader.Choice(text, typeof(T)) ?? throw Wording.Unknown(kind, text, Enum.GetNames<T>());
}
