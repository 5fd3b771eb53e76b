//! The coverage page: one HTML file that shows what is documented, and where each message comes from.

mod content;
mod item;
mod list;
mod overview;
mod policy;
mod snippet;
mod source_url;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::pod::html::Charset;
pub(crate) use content::Page;
use item::Items;
use list::List;
pub(crate) use source_url::SourceUrl;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

impl Page<'_, '_> {
    pub fn render(&self) -> String {
        Charset::default().encode(self.markup().into_string())
    }

    fn markup(&self) -> Markup {
        let items = Items::of(self);
        let list = List::new(self, &items);
        let style = format!("{STYLE}{}", overview::share_classes());
        let policy = policy::allowing(&style, SCRIPT);
        html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(policy);
                    link rel="icon" href="data:,";
                    title { (self.title) ": message coverage" }
                    style { (PreEscaped(&style)) }
                }
                body {
                    a.skip href="#messages" { "Skip to the messages" }
                    main {
                        (overview::totals(self))
                        (overview::breakdowns(&items))
                        (list.other_findings())
                        (list.messages())
                    }
                    footer { "Written by diagcheck " (env!("CARGO_PKG_VERSION")) }
                    script { (PreEscaped(SCRIPT)) }
                }
            }
            "\n"
        }
    }
}
