#[derive(Debug, Clone)]
pub enum Message {}
#[derive(Default)]
pub struct Page {}
impl Page {
    pub fn note_sent(&mut self) {}
    pub fn needs_line(&self) -> bool {
        false
    }
}
