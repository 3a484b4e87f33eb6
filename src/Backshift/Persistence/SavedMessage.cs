namespace Backshift.Persistence;

/// <summary>A message in a saved model: its text and, where it names settings, their places in it.</summary>
internal static class SavedMessage
{
    /// <summary>Adds a message to an object, and returns the object.</summary>
    public static DocumentNode Add(DocumentNode owner, Message message)
    {
        owner.Add("message", message.Text);
        if (message.Mentions.Count > 0)
        {
            owner.Add("advice", message.Mentions.Select(Save));
        }

        return owner;
    }

    public static Message Load(DocumentNode owner)
    {
        string text = owner.Text("message");
        List<Mention> mentions = [];
        int end = 0;
        foreach (DocumentNode saved in owner.Has("advice") ? owner.Children("advice") : [])
        {
            int start = saved.Integer("start", end, text.Length);
            int length = saved.Integer("length", 0, text.Length - start);
            string? value = saved.Has("value") ? saved.Text("value") : null;
            mentions.Add(new Mention(new Advice(saved.Choice<Setting>("setting"), value), start, length));
            end = start + length;
        }

        return new Message(text, mentions);
    }

    private static DocumentNode Save(Mention mention)
    {
        var saved = new DocumentNode
        {
            { "setting", Wording.Kebab(mention.Advice.Setting) },
            { "start", mention.Start },
            { "length", mention.Length },
        };
        if (mention.Advice.Value is not null)
        {
            saved.Add("value", mention.Advice.Value);
        }

        return saved;
    }
}
