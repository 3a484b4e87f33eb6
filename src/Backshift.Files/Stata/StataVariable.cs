using System.Globalization;
using System.Numerics;

namespace Backshift.Files;

/// <summary>How Stata stores the values of a variable.</summary>
internal enum StataStorage
{
    Byte,
    Int,
    Long,
    Float,
    Double,
    Text,

    /// <summary>A strL, which only points to its text in a later part of the file.</summary>
    LongText,
}

/// <summary>A variable of a Stata file.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Storage">How its values are stored.</param>
/// <param name="Offset">Where its value starts in the bytes of an observation.</param>
/// <param name="Width">The bytes that its value takes.</param>
/// <param name="Format">Its display format, such as %9.0g or %tq, which alone tells a time from a number.</param>
internal sealed record StataVariable(string Name, StataStorage Storage, int Offset, int Width, string Format)
{
    private const int EpochYear = 1960;

    // From these on, the values of each type stand for the missing values . and .a to .z.
    private const double MissingByte = 101;
    private const double MissingInt = 32_741;
    private const double MissingLong = 2_147_483_621;
    private static readonly double MissingFloat = Math.ScaleB(1, 127);
    private static readonly double MissingDouble = Math.ScaleB(1, 1023);

    private static readonly DateTime Epoch = new(EpochYear, 1, 1);

    /// <summary>What the variable counts: c, d, m, q, h or y, as in its format; otherwise a space.</summary>
    private readonly char timeUnit = Format.Replace("-", "", StringComparison.Ordinal) switch
    {
        ['%', 't', var unit, ..] => unit,
        ['%', 'd', ..] => 'd',
        _ => ' ',
    };

    /// <summary>The value in an observation, as a typed cell; null where it is missing.</summary>
    public object? Read(ReadOnlySpan<byte> observation, StataBytes file)
    {
        ReadOnlySpan<byte> bytes = observation.Slice(Offset, Width);
        if (Storage == StataStorage.Text)
        {
            return file.TextOf(bytes);
        }

        object? number = ReadNumber(file.NumberOf(bytes));
        return number is null || timeUnit == ' ' ? number : AsTime(number);
    }

    private object? ReadNumber(ulong bits) =>
        Storage switch
        {
            StataStorage.Byte => UnlessMissing((sbyte)bits, MissingByte),
            StataStorage.Int => UnlessMissing((short)bits, MissingInt),
            StataStorage.Long => UnlessMissing((int)bits, MissingLong),
            StataStorage.Float => UnlessMissing(BitConverter.UInt32BitsToSingle((uint)bits), MissingFloat),
            _ => UnlessMissing(BitConverter.UInt64BitsToDouble(bits), MissingDouble),
        };

    private static object? UnlessMissing<T>(T value, double firstMissing)
        where T : INumber<T> => double.CreateTruncating(value) < firstMissing ? value : null;

    /// <summary>
    /// Stata's weeks, of which the 52nd has eight or nine days, and its business calendars stay running counts.
    /// </summary>
    private object AsTime(object number)
    {
        double exact = Convert.ToDouble(number, CultureInfo.InvariantCulture);
        long count = long.CreateSaturating(Math.Floor(exact));
        return timeUnit switch
        {
            'c' => CountedTimes.After(Epoch, count, TimeSpan.TicksPerMillisecond),
            'C' => "(a time with leap seconds, which Stata's cofC removes)",
            'd' => CountedTimes.After(Epoch, count, TimeSpan.TicksPerDay),
            'm' => CountedTimes.Month(EpochYear, count),
            'q' => CountedTimes.Quarter(EpochYear, count),
            'h' => CountedTimes.HalfYear(EpochYear, count),
            'y' => CountedTimes.Year(count),
            _ => number,
        };
    }
}
