package io.epistream.cli.table;

import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** What a look through a workbook's zipped parts finds. It refuses those that inflate too far, before any is parsed. */
record WorkbookParts(boolean hasStyles) {
    private static final int MOST_MEBIBYTES = 512;
    /** Sheets are streamed, but the texts and styles that they share are held in memory. */
    private static final int MOST_SHARED_MEBIBYTES = 32;

    private static final int LONGEST_TEXT = 1 << 20;

    static WorkbookParts check(Source source) throws IOException {
        ZipFile.Builder builder = ZipFile.builder();
        if (source instanceof Source.OnDisk disk) {
            builder.setPath(disk.file());
        } else if (source instanceof Source.InMemory memory) {
            builder.setByteArray(memory.bytes());
        }
        try (ZipFile zip = builder.get()) {
            List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
            if (parts.stream().noneMatch(part -> name(part).endsWith("workbook.xml"))) {
                throw new UsageError(
                        "this is an archive, but no .xlsx workbook; unpack it, or save the sheet as .xlsx or CSV");
            }
            long total = 0;
            for (ZipArchiveEntry part : parts) {
                total += part.getSize();
                refuseIfPast(total, MOST_MEBIBYTES, "the workbook unpacks");
                if (name(part).endsWith("sharedstrings.xml") || name(part).endsWith("styles.xml")) {
                    refuseIfPast(part.getSize(), MOST_SHARED_MEBIBYTES, "the workbook's texts or styles unpack");
                }
            }
            for (ZipArchiveEntry part : parts) {
                verify(zip, part);
            }
            return new WorkbookParts(parts.stream().anyMatch(part -> name(part).endsWith("styles.xml")));
        }
    }

    private static String name(ZipArchiveEntry part) {
        return part.getName().toLowerCase(Locale.ROOT);
    }

    private static void refuseIfPast(long bytes, int mebibytes, String what) {
        if (bytes > (long) mebibytes << 20) {
            throw new UsageError(
                    "%s to more than the limit of %d MiB; save the sheet as CSV".formatted(what, mebibytes));
        }
    }

    /** The stated size bounds nothing until the part is seen to keep to it. The checksum finds a changed digit. */
    private static void verify(ZipFile zip, ZipArchiveEntry part) throws IOException {
        boolean isXml = name(part).endsWith(".xml");
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        long sinceTag = 0;
        try (InputStream input = zip.getInputStream(part)) {
            for (int read = input.read(buffer); read >= 0 && size <= part.getSize(); read = input.read(buffer)) {
                size += read;
                checksum.update(buffer, 0, read);
                for (int i = 0; isXml && i < read; i++) {
                    sinceTag = buffer[i] == '<' ? 0 : sinceTag + 1;
                }
                if (sinceTag > LONGEST_TEXT) {
                    throw new UsageError("a cell of the workbook is past the limit of 1 MiB");
                }
            }
        }
        if (size != part.getSize() || checksum.getValue() != part.getCrc()) {
            throw new IOException(part.getName() + " does not match its size or checksum");
        }
    }
}
