using System.Text;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Walks a description for a format that people read. All text reaches the page through <see cref="Escape"/>. An
/// instance renders one description.
/// </summary>
internal abstract class MarkupReport
{
    /// <summary>Neither HTML nor Markdown has headings below this level.</summary>
    protected const int DeepestHeading = 6;

    protected StringBuilder Page { get; } = new();

    public virtual string Render(Description description)
    {
        WriteDescription(description, level: 1);
        return Page.ToString().TrimEnd('\n');
    }

    /// <summary>Text that the format will show as it is, and never obey.</summary>
    protected abstract string Escape(string text);

    protected abstract void WriteHeading(string text, int level);

    protected abstract void WriteWarning(string message);

    protected abstract void WriteFields(Field[] fields);

    protected abstract void WriteTable(ShownTable table);

    protected abstract void WriteParagraph(string text);

    protected abstract void WriteCode(IEnumerable<string> lines);

    /// <summary>Whether rules divide the table, as they do the kind that compares models in a paper.</summary>
    protected static bool HasRules(ShownTable table) => Enumerable.Range(0, table.RowCount).Any(table.IsRule);

    /// <summary>Each section under its heading, unless the format has nothing to show for it.</summary>
    protected virtual void WriteSections(IReadOnlyList<Section> sections, int level)
    {
        foreach (Section section in sections)
        {
            WriteSection(section, level);
        }
    }

    protected virtual void WriteSection(Section section, int level)
    {
        switch (section)
        {
            case FieldSection fields:
                WriteFieldSection(fields, level);
                break;
            case TableSection table:
                WriteTableSection(table, level);
                break;
            case NoteSection { Lines.Count: > 0 } notes:
                WriteNoteSection(notes, level);
                break;
            case GroupSection { Items.Count: > 0 } group:
                WriteGroupSection(group, level);
                break;
        }
    }

    protected void WriteHeadingOf(Section section, int level)
    {
        if (section.Heading != "")
        {
            WriteHeading(section.Heading, level);
        }
    }

    private void WriteDescription(Description description, int level)
    {
        if (description.Title != "")
        {
            WriteHeading(description.Title, level);
        }

        foreach (Warning warning in description.Warnings)
        {
            WriteWarning(warning.Message);
        }

        WriteSections(description.SectionsForPeople, level + 1);
    }

    private void WriteFieldSection(FieldSection section, int level)
    {
        Field[] fields = ShownTable.Fields(section);
        if (fields.Length > 0)
        {
            WriteHeadingOf(section, level);
            WriteFields(fields);
        }
    }

    private void WriteTableSection(TableSection section, int level)
    {
        var table = new ShownTable(section);
        if (table.Columns.Length == 0)
        {
            return;
        }

        WriteHeadingOf(section, level);
        WriteTable(table);
        if (table.Note is not null)
        {
            WriteParagraph(table.Note);
        }
    }

    private void WriteNoteSection(NoteSection section, int level)
    {
        WriteHeadingOf(section, level);
        if (section.IsCode)
        {
            WriteCode(section.Lines.Select(Wording.Printable));
            return;
        }

        foreach (string line in section.Lines)
        {
            WriteParagraph(line);
        }
    }

    private void WriteGroupSection(GroupSection section, int level)
    {
        WriteHeadingOf(section, level);
        int itemLevel = section.Heading == "" ? level : level + 1;
        foreach (Description item in section.Items)
        {
            WriteDescription(item, itemLevel);
        }
    }
}
