namespace Tandem.Host;

/// <summary>What the app's components declare about access.</summary>
internal interface IDeclaredAccess
{
    /// <summary>Whether any of them is open to callers without credentials.</summary>
    bool AdmitsVisitors { get; }

    /// <summary>The permissions that they ask for, which keys can therefore be given.</summary>
    IEnumerable<string> Permissions { get; }
}
