// Attributes that are unknown, misplaced or malformed.

univocal::grammar! {
    #[serach(steps = 10)]
    #[search(time = 10)]
    #[table(glr)]
    #[allow(lost_words)]
    mod parser;

    #[priority(high)]
    #[display(number)]
    token NUM = r"[0-9]+";

    #[prefer(shift)]
    pub s {
        #[prefer(left)] NUM,
        #[prefer(shift)] #[prefer(reduce)] "a",
        #[allow(unread)] "b",
    }
}

fn main() {}
