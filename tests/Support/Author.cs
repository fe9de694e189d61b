namespace Tandem.Tests;

/// <summary>A cached entity with children. <see cref="BookstoreNode"/> creates its table.</summary>
[CachedEntity("1h")]
public sealed class Author
{
    public Guid Id { get; set; }

    public string Name { get; set; } = "";

    public List<Book> Books { get; private set; } = [];
}
