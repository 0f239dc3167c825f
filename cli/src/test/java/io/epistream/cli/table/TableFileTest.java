package io.epistream.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epistream.worker.settings.UsageError;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableFileTest {
    private static final String NOTES = "<row r='1'><c r='A1' t='s'><v>0</v></c></row>";
    private static final String TABLE = "<row r='2'><c r='A2' s='1'><v>44200.75</v></c><c r='B2' s='2'><v>44201</v></c>"
            + "<c r='D2' s='3'><v>12</v></c><c r='E2'><f>D2/10</f><v>1.2000000000000002</v></c><c r='F2'><v>1.234</v></c>"
            + "<c r='G2' t='e'><v>#N/A</v></c></row>";

    private final List<String> notes = new ArrayList<>();

    private List<List<String>> cells(Source source, @Nullable String sheet) {
        List<List<String>> cells = new ArrayList<>();
        TableFile.open(source, new TableFile.Choices(null, sheet), cell -> cell.startsWith("202"), notes::add)
                .forEach(row -> cells.add(row.cells()));
        return cells;
    }

    private List<List<String>> cells(byte[] bytes) {
        return cells(new Source.InMemory(bytes), null);
    }

    private void assertRefused(byte[] bytes, String cause) {
        assertThatThrownBy(() -> cells(bytes)).isInstanceOf(UsageError.class).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.5,2.5\n3.5,4.5", "1,5;2,5\n3,5;4,5", "1,5\t2,5\n3,5\t4,5", " 1.5   2.5\n3.5 4.5 "})
    void aTableWithoutLandmarksIsCutByItsShape(String text) {
        assertThat(cells(text.getBytes(UTF_8)))
                .hasSize(2)
                .allSatisfy(row -> assertThat(row).hasSize(2).allMatch(cell -> cell.matches("\\d[.,]5")));
    }

    @Test
    void aWorkbooksCellsAreWhatItShows() throws IOException {
        assertThat(cells(Workbooks.of("", TABLE)))
                .containsExactly(List.of("2021-01-04", "2021-01-05", "", "12", "1.2", "1.2340", "#N/A"));
    }

    @ParameterizedTest
    @CsvSource({"1,2025-01-05", "true,2025-01-05", "0,2021-01-04"})
    void datesMayCountFrom1904(String setting, String date) throws IOException {
        assertThat(cells(Workbooks.of("date1904='" + setting + "'", TABLE)).get(0))
                .startsWith(date);
    }

    @Test
    void theOnlySheetWithATableIsReadAndOtherwiseTheUserChooses() throws IOException {
        assertThat(cells(Workbooks.of("", NOTES, "", TABLE)).get(0)).startsWith("2021-01-04");
        assertThat(notes).containsExactly("read the sheet \"Tab 3\"; --sheet chooses another");
        byte[] two = Workbooks.of("", TABLE, NOTES, TABLE);
        assertRefused(two, "\"Tab 1\", \"Tab 3\"; choose one with --sheet");
        assertThat(cells(new Source.InMemory(two), "tab 2")).containsExactly(List.of("Notes"));
        assertThat(cells(new Source.InMemory(two), "2")).containsExactly(List.of("Notes"));
    }

    @Test
    void aBrokenWorkbookIsRefused() throws IOException {
        byte[] whole = Workbooks.of("", TABLE);
        assertRefused(Arrays.copyOf(whole, whole.length / 2), "damaged");
        assertRefused(Workbooks.of("", TABLE + "<row r='3'><c r='A3'><v>1</c>"), "damaged");
        assertRefused(Workbooks.of("", ""), "empty");
        assertRefused(Workbooks.zip(Map.of("cases.csv", "1,2")), "no .xlsx workbook");
        assertRefused(new byte[] {(byte) 0xD0, (byte) 0xCF, 0x11, (byte) 0xE0}, "old .xls");
    }

    @Test
    void whatAWorkbookInflatesToIsBoundedWhateverItStates() throws IOException {
        assertRefused(withFirstPartsSize(600 << 20), "limit of 512 MiB");
        assertRefused(withFirstPartsSize(10), "does not match its size");
        assertRefused(
                Workbooks.zip(Map.of("xl/workbook.xml", "", "xl/sharedStrings.xml", "<si/>".repeat(7_000_000))),
                "limit of 32 MiB");
        assertRefused(Workbooks.of("", "<row><c><v>" + "1".repeat(2 << 20) + "</v></c></row>"), "limit of 1 MiB");
    }

    /** Changes the size that the archive's directory states. */
    private static byte[] withFirstPartsSize(int size) throws IOException {
        byte[] bytes = Workbooks.of("", TABLE);
        int entry = new String(bytes, StandardCharsets.ISO_8859_1).indexOf("PK\1\2");
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + 24, size);
        return bytes;
    }

    @Test
    void textPastALimitIsRefused(@TempDir Path folder) throws IOException {
        assertRefused("1\n".repeat(Rows.MOST_ROWS + 1).getBytes(UTF_8), "5,000,000 lines");
        assertRefused(("a,b\n1,\"" + "x,y\n".repeat(300_000)).getBytes(UTF_8), "line 2: the row is past the limit");
        Path huge = folder.resolve("huge.csv");
        try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
            sparse.setLength(257 << 20);
        }
        assertThatThrownBy(() -> cells(new Source.OnDisk(huge), null)).hasMessageContaining("limit of 256 MiB");
    }
}
