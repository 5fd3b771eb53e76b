//! The pods of a project: which files hold one, which are checked, and which a link leads to.

mod names;
mod perl_tree;
mod pod;
mod search;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::pod::Node;
use crate::project::Project;
use crate::source::ReadError;
pub(crate) use perl_tree::{KNOWN_ISSUES, Layout, PerlTree, podcheck_order};
pub(crate) use pod::{Pod, Scrutiny};
pub(crate) use search::is_never_pod;
use search::{Found, Search};

/// A file or folder that the user named.
#[derive(Debug)]
pub(crate) struct Named {
    path: PathBuf,
    /// Its path from the root, which is empty for the root itself.
    pub name: String,
    pub is_folder: bool,
}

impl Named {
    /// All that the user named for this project.
    pub fn all(project: &Project) -> Vec<Self> {
        let named = |path: &Path| Self {
            path: path.to_owned(),
            name: project.root.name_of(path),
            is_folder: path.is_dir(),
        };
        project.paths().iter().map(|path| named(path)).collect()
    }

    fn holds(&self, pod: &Pod) -> bool {
        let file = pod.source.name();
        match file.strip_prefix(&self.name) {
            Some(_) if self.name.is_empty() => !file.starts_with("../"),
            Some(rest) => rest.is_empty() || rest.starts_with('/'),
            None => false,
        }
    }
}

/// The pods that a run knows of.
#[derive(Debug)]
pub(crate) struct PodSet {
    pub root: PathBuf,
    pub perl_tree: Option<PerlTree>,
    /// Why some files could not be searched for POD.
    pub unread: Vec<ReadError>,
    pods: Vec<Pod>,
}

impl PodSet {
    /// Reads the pods that are `named`, and if it `reads_all`, the others for the links into them.
    pub fn load(
        project: &Project,
        mut perl_tree: Option<PerlTree>,
        named: &[Named],
        reads_all: bool,
    ) -> miette::Result<Self> {
        let search = Search {
            project,
            perl_tree: perl_tree.as_ref(),
        };
        // What a folder gives depends on the whole: on its exclusions, and on where copies are.
        let has_folder = named.iter().any(|named| named.is_folder);
        let found = if reads_all || (has_folder && (project.root.is_marked || perl_tree.is_some()))
        {
            search.project()?
        } else {
            Found::default()
        };
        let in_project = found.pods.len();
        let (mut pods, mut unread) = (found.pods, found.unread);
        let mut files: HashSet<String> = pods.iter().map(|pod| pod.source.name().into()).collect();
        for named in named {
            let new = if !named.is_folder {
                let pod = Pod::new(crate::pod::read(&named.path, &named.name)?);
                vec![names::introduced(pod, perl_tree.as_ref())]
            } else if pods[..in_project].iter().any(|pod| named.holds(pod)) {
                continue;
            } else {
                let mut more = search.folder(&named.path)?;
                unread.append(&mut more.unread);
                more.pods
            };
            pods.extend(
                new.into_iter()
                    .filter(|pod| files.insert(pod.source.name().into())),
            );
        }

        match &mut perl_tree {
            Some(tree) => {
                tree.add_generated(found.generated_names);
                let (ours, others) = pods.split_at_mut(in_project);
                names::settle(ours, Some(tree))?;
                for other in others {
                    other.scrutiny = Scrutiny::None;
                }
            }
            None => names::settle(&mut pods, None)?,
        }
        restrict(&mut pods, named);
        unshelve_needed(&mut pods)?;
        Ok(Self {
            root: project.root.path().to_owned(),
            perl_tree,
            unread,
            pods,
        })
    }

    /// Every pod that was found, checked or not.
    pub fn all(&self) -> &[Pod] {
        &self.pods
    }

    pub fn checked(&self) -> impl Iterator<Item = &Pod> {
        self.pods
            .iter()
            .filter(|pod| pod.scrutiny != Scrutiny::None)
    }

    /// Each name, with the pod that links to it lead to.
    pub fn pages(&self) -> impl Iterator<Item = (&str, &Pod)> {
        let owners = self.pods.iter().filter(|pod| pod.owns_name);
        owners.filter_map(|pod| Some((pod.name.as_deref()?, pod)))
    }

    /// The different pods that have the same name as `pod`.
    pub fn rivals<'s>(&'s self, pod: &'s Pod) -> impl Iterator<Item = &'s Pod> {
        pod.rivals.iter().map(|&index| &self.pods[index])
    }
}

/// Reads again the pods that are to be checked after all, or that a link leads into.
fn unshelve_needed(pods: &mut [Pod]) -> Result<(), ReadError> {
    let linking = pods.par_iter().filter(|pod| pod.scrutiny == Scrutiny::Full);
    let links =
        linking.flat_map_iter(|pod| pod.document().root().descendants().filter_map(Node::link));
    let deep = links.filter(|link| link.section.is_some());
    let entered: HashSet<String> = deep
        .filter_map(|link| Some(link.page_name()?.into()))
        .collect();
    let needed = pods.par_iter_mut().filter(|pod| {
        pod.scrutiny != Scrutiny::None
            || pod.name.as_ref().is_some_and(|name| entered.contains(name))
    });
    needed.try_for_each(Pod::unshelve)
}

/// Leaves to be checked only what the user named. A file that was named is never skipped, nor is
/// a whole folder.
fn restrict(pods: &mut [Pod], named: &[Named]) {
    let is_skipped_whole = |named: &&Named| {
        let mut inside = pods.iter().filter(|pod| named.holds(pod));
        inside.all(|pod| pod.scrutiny == Scrutiny::None)
    };
    let skipped: Vec<&Named> = named.iter().filter(is_skipped_whole).collect();
    for pod in pods {
        if !named.iter().any(|named| named.holds(pod)) {
            pod.scrutiny = Scrutiny::None;
        } else if pod.scrutiny == Scrutiny::None && skipped.iter().any(|named| named.holds(pod)) {
            pod.scrutiny = Scrutiny::Alone;
        }
    }
}
