use super::*;
use std::collections::BTreeMap;

/// Each word with its blocks and counts.
type Words = BTreeMap<String, Vec<(u64, u64)>>;

impl Visitor for Words {
    type Position = ();

    fn descend(&mut self, (): (), _: &str) -> Option<()> {
        Some(())
    }

    fn visit<R: Read + Seek>(&mut self, word: &str, (): (), postings: Postings<R>) -> Result<(), Error> {
        postings.read(|block, count| self.entry(word.into()).or_default().push((block, count)))
    }
}

fn read_all(bytes: &[u8]) -> Result<(Catalog, Words, Vec<Block>), Error> {
    let Opened { mut reader, catalog } = Reader::open(io::Cursor::new(bytes))?;
    let (mut words, mut blocks) = (Words::new(), Vec::new());
    reader.walk(&mut words, ())?;
    for file in catalog.files.iter().filter(|file| file.content == Content::Lines) {
        for number in file.blocks.clone() {
            blocks.push(reader.block(file, number)?);
        }
    }
    Ok((catalog, words, blocks))
}

/// The first release wrote this file. It must never be written again.
const VERSION_1: &[u8] = include_bytes!("../../../tests/index/version-1.idx");

#[test]
fn a_version_1_file_reads_as_it_was_written() {
    let (catalog, words, blocks) = read_all(VERSION_1).unwrap();
    assert_eq!((&*catalog.unicode_version, &catalog.roots), ("16.0.0", &vec!["docs".into()]));
    let files = catalog.files.iter().map(|file| (file.path.to_str().unwrap(), file.stamp.size, file.content));
    let expected = [
        ("docs/lines.txt", 8192, Content::Lines),
        ("docs/zero.bin", 10, Content::Opaque),
        ("docs/fox.txt", 35, Content::Lines),
    ];
    assert_eq!(Vec::from_iter(files), expected);
    let stamp =
        Stamp { size: 35, modified: 1_797_840_452_523_460_902, changed: 1_797_840_452_523_460_902, inode: 10_011_060 };
    assert_eq!((catalog.word_checksum, catalog.files[2].stamp), (956_229_558, stamp));

    let blocks = Vec::from_iter(blocks.into_iter().map(|block| (block.bytes, block.lines_before)));
    assert_eq!(
        blocks,
        [(0..2052, 0), (2052..4102, 216), (4102..6152, 421), (6152..7892, 626), (7892..8192, 800), (3..35, 0)]
    );

    assert_eq!(words.len(), 809);
    assert_eq!(words["line"], [(0, 216), (1, 205), (2, 205), (3, 174)]);
    assert_eq!((&words["n216"], &words["n217"]), (&vec![(0, 1)], &vec![(1, 1)]));
    assert_eq!((&words["fox"], &words["fóx"], &words["the"]), (&vec![(6, 1), (7, 1)], &vec![(7, 1)], &vec![(7, 2)]));
    assert_eq!(words[&format!("{}…", "x".repeat(252))], [(4, 1)]);
}

#[test]
fn what_is_written_is_read_back_across_pages_and_trees() {
    let (mut bytes, mut expected) = (Vec::new(), Words::new());
    let mut writer = Writer::new(&mut bytes, 7).unwrap();
    for blocks in [0..300, 300..600] {
        let mut lists: BTreeMap<String, PostingList> = BTreeMap::new();
        for block in blocks {
            assert_eq!(writer.add_block(block << 33, block), block);
            for (word, count) in [(format!("é{block}"), 1), (format!("è{}", block % 7), block + 1), ("é".into(), 2)]
            {
                (0..count).for_each(|_| lists.entry(word.clone()).or_default().add(block));
                expected.entry(word).or_default().push((block, count));
            }
        }
        lists.values_mut().for_each(PostingList::close);
        let words = lists.iter().map(|(text, list)| Word { text, postings: list.bytes() });
        writer.add_tree(&Vec::from_iter(words)).unwrap();
    }
    let stamp = Stamp { size: 600 << 33, modified: u64::MAX, changed: 1 << 63, inode: 5 };
    let file = IndexedFile { path: "large".into(), stamp, content: Content::Lines, blocks: 0..600 };
    let catalog = Catalog { roots: vec!["large".into()], files: vec![file], ..Catalog::default() };
    writer.finish(&catalog).unwrap();

    let (found, words, blocks) = read_all(&bytes).unwrap();
    assert_eq!((found, words), (catalog, expected));
    assert_eq!(blocks[599], Block { bytes: 599 << 33..600 << 33, lines_before: 599 });
}

#[test]
fn an_index_may_end_anywhere_in_a_page() {
    for length in 4_030..4_080 {
        let (mut bytes, catalog) = (Vec::new(), Catalog { base: "x".repeat(length).into(), ..Catalog::default() });
        Writer::new(&mut bytes, 0).unwrap().finish(&catalog).unwrap();
        assert_eq!(read_all(&bytes).unwrap().0, catalog);
    }
}

#[test]
fn a_wrong_byte_under_a_right_checksum_causes_no_panic() {
    let stream: Vec<u8> = VERSION_1.chunks(4096).flat_map(|page| &page[..page.len() - 4]).copied().collect();
    let (stream, mut refused) = (&stream[HEADER as usize..], 0);
    for at in 0..stream.len() {
        for byte in [[0, 0x80, 0xFF][at % 3], stream[at].wrapping_add(1)] {
            let mut bytes = Vec::new();
            let mut pages = PageWriter::new(&mut bytes, 0).unwrap();
            pages.write(&[&stream[..at], &[byte], &stream[at + 1..]].concat()).unwrap();
            pages.finish().unwrap();
            refused += usize::from(read_all(&bytes).is_err());
        }
    }
    assert!(refused > stream.len());
}
