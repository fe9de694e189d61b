namespace Tandem.Host;

/// <summary>
/// Lets a component's callers upload files, which its actions take as <see cref="Upload"/> parameters.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class UploadsAttribute : Attribute
{
    /// <summary>The largest file. The default is 10 MiB.</summary>
    public long MaxBytes { get; set; } = 10 * 1024 * 1024;

    /// <summary>Such as <c>image/*</c> and <c>application/pdf</c>, judged by the content. The default is any.</summary>
    public string[] Types { get; set; } = [];

    internal bool Allows(string contentType)
    {
        if (Types.Length == 0 || Types.Contains(contentType))
        {
            return true;
        }

        // SVG can hold scripts, so no wildcard allows it.
        return contentType != ContentTypes.Svg && Array.Exists(Types, pattern => Names.Matches(pattern, contentType));
    }
}
