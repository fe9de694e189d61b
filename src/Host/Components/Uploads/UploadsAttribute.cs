namespace Tandem.Host;

/// <summary>Lets a component's callers upload files, which its actions take as <see cref="Upload"/> parameters.</summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class UploadsAttribute : Attribute
{
    /// <summary>The largest file. The default is 10 MiB.</summary>
    public long MaxBytes { get; set; } = 10 << 20;

    /// <summary>Such as <c>image/*</c> and <c>application/pdf</c>, judged by the content. The default is any.</summary>
    public string[] Types { get; set; } = [];

    // SVG can hold scripts, so only its own name admits it.
    internal bool Admits(string type) =>
        Types.Length == 0
        || Array.Exists(Types, allowed =>
            allowed == type || (type != ContentTypes.Svg && Names.Matches(allowed, type))
        );
}
