using System.Text;
using Backshift.Inference;

namespace Backshift.Reports;

/// <summary>Walks a description for a format that people read. All text reaches the page through <see cref="Escape"/>.</summary>
internal abstract class Markup
{
    protected StringBuilder Page { get; } = new();

    public virtual string Render(Description description)
    {
        Write(description, level: 1);
        return Page.ToString().TrimEnd('\n');
    }

    protected abstract string Escape(string text);

    protected abstract void Heading(string text, int level);

    protected abstract void Warning(string message);

    protected abstract void Fields(Field[] fields);

    protected abstract void Table(ShownTable table);

    protected abstract void Paragraph(string text);

    protected abstract void Code(IEnumerable<string> lines);

    /// <summary>A section under its heading, unless the format has nothing to show for it.</summary>
    protected virtual void Write(Section section, int level)
    {
        Action? body = section switch
        {
            FieldSection fields when ShownTable.Fields(fields) is { Length: > 0 } shown => () => Fields(shown),
            TableSection table when new ShownTable(table) is { Columns.Length: > 0 } shown => () => Noted(shown),
            NoteSection { Lines.Count: > 0, IsCode: true } code => () => Code(code.Lines.Select(Wording.Printable)),
            NoteSection { Lines.Count: > 0 } notes => () => notes.Lines.ToList().ForEach(Paragraph),
            GroupSection { Items.Count: > 0 } group => () => group.Items.ToList().ForEach(item => Write(item, section.Heading == "" ? level : level + 1)),
            _ => null,
        };
        if (body is not null && section.Heading != "")
        {
            Heading(section.Heading, level);
        }

        body?.Invoke();
    }

    protected virtual void Write(IReadOnlyList<Section> sections, int level)
    {
        foreach (Section section in sections)
        {
            Write(section, level);
        }
    }

    private void Write(Description description, int level)
    {
        Heading(description.Title, level);
        foreach (Warning warning in description.Warnings)
        {
            Warning(warning.Message);
        }

        Write(description.Sections, level + 1);
    }

    private void Noted(ShownTable table)
    {
        Table(table);
        if (table.Note is { } note)
        {
            Paragraph(note);
        }
    }
}
