namespace Showcase;

public sealed record Review(string Name, string Text, Guid? Photo);
