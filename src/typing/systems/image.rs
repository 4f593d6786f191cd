//! How the derivations of a λ-term lie within those of its image (Theorem 4.8).
//!
//! ```text
//!   in N                in U
//!   app_n               app
//!     t                   t
//!     u  u                bg       ◀── the embedding added this node
//!                           u  u
//! ```

/// What an embedding adds to one constructor. Its system has no node for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Added {
    Nothing,
    BangOnArgument,
    BangOnVariable,
    BangOnAbstraction,
    DerOnFunction,
}

impl Added {
    /// Puts the system's own premises for a node of the image's derivation into an empty list.
    /// `above` adds those that a node has in the image. Both give the last premise first.
    pub(in crate::typing) fn premises<T: Copy>(
        self,
        node: T,
        own: &mut Vec<T>,
        above: impl Fn(T, &mut Vec<T>),
    ) {
        above(node, own);
        match self {
            Self::Nothing => {}
            Self::BangOnVariable => own.clear(),
            Self::BangOnArgument => {
                let [bang, main] = own[..] else { unreachable!("it has an argument") };
                own.clear();
                above(bang, own);
                own.push(main);
            }
            Self::BangOnAbstraction => {
                for call in 0..own.len() {
                    above(own[call], own);
                    own.swap_remove(call);
                }
            }
            Self::DerOnFunction => {
                let der = own.pop().expect("it has a function");
                above(der, own);
            }
        }
    }
}
