namespace Tandem.Tests;

[CachedEntity("1h")]
public sealed class Author
{
    public Guid Id { get; set; }

    public string Name { get; set; } = "";

    public List<Book> Books { get; private set; } = [];
}
