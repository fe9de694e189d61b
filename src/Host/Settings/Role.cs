namespace Tandem.Host;

internal enum Role
{
    Api,
    Worker,
}
