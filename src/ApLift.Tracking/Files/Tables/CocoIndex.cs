using System.Globalization;
using System.Text.Json;

namespace ApLift.Tracking.Files;

/// <summary>The images and categories of a whole COCO file, which give each annotation its frame and its class's name.</summary>
internal sealed class CocoIndex
{
    private readonly Dictionary<string, int> frameOfImage = [];
    private readonly Dictionary<string, string> nameOfCategory = [];

    private CocoIndex(JsonElement file, JsonElement[] images, string name, Action<string>? notice)
    {
        if (images.Select(image => image.Member("video_id").Text).Distinct().Take(2).ToList() is [var one, var another])
        {
            throw new InputException(
                $"{name}: its images' 'video_id' is both {Rows.Quote(one)} and {Rows.Quote(another)}; each video needs a file of its own");
        }
        var byFrame = new Dictionary<int, FrameImage>();
        foreach (var (image, frame) in images.Zip(FramesOf(images, name, notice)))
        {
            var id = image.Member("id").Text;
            var number = long.TryParse(id, CultureInfo.InvariantCulture, out var parsed) ? parsed : default(long?);
            if (!frameOfImage.TryAdd(id, frame)) throw new InputException($"{name}: two images have the id {Rows.Quote(id)}");
            if (!byFrame.TryAdd(frame, new(image.Member("file_name").Text, number)))
                throw new InputException($"{name}: two images are frame {frame}; each video needs a file of its own");
        }
        foreach (var category in file.Member("categories").Items) nameOfCategory[category.Member("id").Text] = category.Member("name").Text;
        Origin = new() { Images = byFrame, ImageSize = SizeOf(images[0]) };
    }

    public Origin Origin { get; }

    /// <summary>Null if the file lists no images.</summary>
    public static CocoIndex? Of(JsonElement file, string name, Action<string>? notice) =>
        file.Member("images").Items.ToArray() is [_, ..] images ? new(file, images, name, notice) : null;

    /// <summary>Null if the annotation's image is not listed.</summary>
    public Entry? Join(JsonElement annotation) => frameOfImage.TryGetValue(annotation.Member("image_id").Text, out var frame)
        ? new(frame, nameOfCategory.GetValueOrDefault(annotation.Member("category_id").Text, ""))
        : null;

    /// <summary>Ids need not follow the frames, so they count only where neither a frame_id nor the names' numbers tell.</summary>
    private static int[] FramesOf(JsonElement[] images, string name, Action<string>? notice)
    {
        if (Integers("frame_id") is { } given) return given;
        var names = Array.ConvertAll(images, image => image.Member("file_name").Text);
        var areNumbered = Array.TrueForAll(names, file => FrameNames.LastNumber(file) is not null);
        if (areNumbered || Integers("id") is not { } ids) return FrameNames.Number(names, name, notice);
        notice?.Invoke($"{name}: its images' names are not numbered, so their ids are used as frames");
        return ids;

        int[]? Integers(string key) => Array.TrueForAll(images, image => image.Member(key).Integer is not null)
            ? Array.ConvertAll(images, image => image.Member(key).Integer!.Value)
            : null;
    }

    private static (int Width, int Height)? SizeOf(JsonElement image) =>
        image.Member("width").Integer is > 0 and { } width && image.Member("height").Integer is > 0 and { } height ? (width, height) : null;

    /// <param name="Frame">The frame of an annotation's image.</param>
    /// <param name="Class">Its category's name; empty if that is not listed.</param>
    internal readonly record struct Entry(int Frame, string Class);
}
