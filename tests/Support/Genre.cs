namespace Tandem.Tests;

public enum Genre
{
    Novel,
    Poetry,
}
