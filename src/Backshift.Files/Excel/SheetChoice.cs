using System.Globalization;

namespace Backshift.Files;

/// <summary>What choosing among the sheets of a workbook needs to know of one.</summary>
/// <param name="Name">Its name.</param>
/// <param name="HasData">Whether it is visible and has rows of numbers.</param>
/// <param name="HasWantedColumns">Whether its first rows hold the name of every column that the user asked for.</param>
internal sealed record Sheet(string Name, bool HasData, bool HasWantedColumns);

/// <summary>Chooses the sheet of a workbook to read, and gives its place from 0.</summary>
internal static class SheetChoice
{
    private const int MostNamesListed = 20;

    /// <summary>The sheet of that name or, failing that, at that place from 1.</summary>
    public static int Named(List<Sheet> sheets, string name)
    {
        int found = sheets.FindIndex(sheet =>
            sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)
        );
        if (found >= 0)
        {
            return found;
        }

        bool isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int place);
        if (isNumber && place >= 1 && place <= sheets.Count)
        {
            return place - 1;
        }

        throw Wording.Unknown("sheet", name, sheets.ConvertAll(sheet => sheet.Name));
    }

    /// <summary>
    /// The only sheet with data, else the only such one with the columns wanted; the first if none has data.
    /// </summary>
    public static int ByContents(List<Sheet> sheets)
    {
        List<Sheet> candidates = sheets.FindAll(sheet => sheet.HasData);
        if (candidates.Exists(sheet => sheet.HasWantedColumns))
        {
            candidates.RemoveAll(sheet => !sheet.HasWantedColumns);
        }

        if (candidates.Count > 1)
        {
            string names = Wording.List(candidates.Take(MostNamesListed).Select(sheet => Wording.Quote(sheet.Name)));
            throw new InputException(
                Message.Of($"The workbook has data in the sheets {names}. Name one with {Setting.Sheet}.")
            );
        }

        return candidates.Count == 0 ? 0 : sheets.IndexOf(candidates[0]);
    }
}
